/** Separable Lanczos-3 resampling of a plane, or of a region that may reach past its edges. */
import { withKernels, type Heap, type HeapPlane, type Kernels } from '../kernels/run.ts';
import type { Plane, Region } from './pixels.ts';

const LOBES = 3;
/** A sample may lie outside a span by this share of itself, and still count. */
const OVERHANG = 0.1;

/** For each output sample, `count` weights that start at source sample `first`. */
export interface Taps {
  count: number;
  first: Int32Array;
  weights: Float32Array;
}

/**
 * Fills `weights` with the filter at `distance` and on in steps of `step`, scaled to a sum of 1. The sine is
 * turned from tap to tap and tripled by its identity, as calling it was most of the cost of resampling.
 */
export function lanczosWeights(
  weights: Float32Array,
  start: number,
  count: number,
  distance: number,
  step: number,
): void {
  const third = Math.PI / LOBES;
  const turnCosine = Math.cos(third * step);
  const turnSine = Math.sin(third * step);
  let cosine = Math.cos(third * distance);
  let sine = Math.sin(third * distance);
  let sum = 0;
  for (let tap = start; tap < start + count; tap++, distance += step) {
    const size = Math.abs(distance);
    const angle = Math.PI * distance;
    const weight = size < 1e-6 ? 1 : (LOBES * sine * sine * (3 - 4 * sine * sine)) / (angle * angle);
    sum += weights[tap] = size < LOBES ? weight : 0;
    const next = sine * turnCosine + cosine * turnSine;
    cosine = cosine * turnCosine - sine * turnSine;
    sine = next;
  }
  for (let tap = start; tap < start + count; tap++) weights[tap] /= sum;
}

/** A seal resamples between the same few sizes hundreds of times. Callers share these, and must not change them. */
const recentTaps = new Map<string, Taps>();
const MAX_RECENT = 32;

/** Where something starts and ends along one axis, in shares of the source. */
type Span = readonly [number, number];

/**
 * Taps that spread `target` samples over `span`. Only source samples inside both the span and `bounds` count,
 * so margins do not bleed in; where the span leaves the bounds, their edge repeats.
 */
export function lanczosTaps(source: number, target: number, span: Span = [0, 1], bounds: Span = [0, 1]): Taps {
  const key = `${source} ${target} ${span} ${bounds}`;
  const taps = recentTaps.get(key) ?? computeTaps(source, target, span, bounds);
  if (recentTaps.size >= MAX_RECENT) recentTaps.clear();
  recentTaps.set(key, taps);
  return taps;
}

function computeTaps(source: number, target: number, span: Span, bounds: Span): Taps {
  const start = span[0] * source;
  const ratio = ((span[1] - span[0]) * source) / target;
  const stretch = Math.max(ratio, 1);
  const low = Math.min(source - 1, Math.ceil(Math.max(span[0], bounds[0]) * source - OVERHANG));
  const high = Math.max(low + 1, Math.floor(Math.min(span[1], bounds[1]) * source + OVERHANG));
  const count = Math.min(high - low, Math.ceil(2 * LOBES * stretch));
  const taps = { count, first: new Int32Array(target), weights: new Float32Array(target * count) };
  for (let index = 0; index < target; index++) {
    const centre = Math.min(high, Math.max(low, start + (index + 0.5) * ratio));
    const first = Math.min(high - count, Math.max(low, Math.ceil(centre - 0.5 - LOBES * stretch)));
    lanczosWeights(taps.weights, index * count, count, (first + 0.5 - centre) / stretch, 1 / stretch);
    taps.first[index] = first;
  }
  return taps;
}

/** Filters a plane in the kernels' memory down its columns. Returns the address of the result. */
function filtered({ filterDown }: Kernels, heap: Heap, from: number, width: number, taps: Taps): number {
  const to = heap.reserve(4 * width * taps.first.length);
  filterDown(from, width, heap.put(taps.first), heap.put(taps.weights), taps.count, taps.first.length, to);
  return to;
}

/** The same along its rows, with the result copied out. */
function filteredAcross(kernels: Kernels, heap: Heap, from: number, width: number, height: number, taps: Taps): Plane {
  const length = taps.first.length;
  const turned = heap.reserve(4 * Math.max(width, length) * height);
  kernels.transpose(from, width, height, turned);
  kernels.transpose(filtered(kernels, heap, turned, height, taps), height, length, turned);
  return { width: length, height, data: heap.floats(turned, length * height).slice() };
}

export function resampleAcross({ width, height, data }: Plane, taps: Taps): Plane {
  return withKernels((kernels, heap) => filteredAcross(kernels, heap, heap.put(data), width, height, taps));
}

/** Applies any separable filter. Only the rows and columns that the taps reach are read. */
export function applyTaps({ width, data }: Plane, across: Taps, down: Taps): Plane {
  const [columns, rows] = [across, down].map(reachOf);
  return withKernels((kernels, heap) => {
    // Copying whole rows at once is quicker, unless much of them is left out.
    const whole = columns.length > 0.7 * width;
    const kept = whole ? width : columns.length;
    const source = heap.reserve(4 * kept * rows.length);
    const copy = heap.floats(source, kept * rows.length);
    if (whole) copy.set(data.subarray(rows.start * width, (rows.start + rows.length) * width));
    else {
      for (let y = 0, at = rows.start * width + columns.start; y < rows.length; y++, at += width) {
        copy.set(data.subarray(at, at + kept), y * kept);
      }
    }
    const narrowed = filtered(kernels, heap, source, kept, rows.taps);
    return filteredAcross(kernels, heap, narrowed, kept, down.first.length, whole ? across : columns.taps);
  });
}

/** The samples that some taps read, and the taps counted from the first of those. */
function reachOf(taps: Taps): { start: number; length: number; taps: Taps } {
  const first = taps.first.slice();
  let start = first[0];
  let last = start;
  for (let index = 1; index < first.length; index++) {
    start = Math.min(start, first[index]);
    last = Math.max(last, first[index]);
  }
  for (let index = 0; index < first.length; index++) first[index] -= start;
  return { start, length: last + taps.count - start, taps: { ...taps, first } };
}

function tapsFor(
  source: Pick<Plane, 'width' | 'height'>,
  width: number,
  height: number,
  region: Region,
  bounds: Region,
): [Taps, Taps] {
  return [
    lanczosTaps(source.width, width, [region.x, region.x + region.width], [bounds.x, bounds.x + bounds.width]),
    lanczosTaps(source.height, height, [region.y, region.y + region.height], [bounds.y, bounds.y + bounds.height]),
  ];
}

export function resample(plane: Plane, width: number, height: number, region: Region, bounds: Region): Plane {
  return applyTaps(plane, ...tapsFor(plane, width, height, region, bounds));
}

/** `resample` within a job, with the result copied out. */
export function resampleFrom(
  kernels: Kernels,
  heap: Heap,
  source: HeapPlane,
  width: number,
  height: number,
  region: Region,
  bounds: Region,
): Plane {
  const [across, down] = tapsFor(source, width, height, region, bounds);
  return filteredAcross(
    kernels,
    heap,
    filtered(kernels, heap, source.address, source.width, down),
    source.width,
    height,
    across,
  );
}
