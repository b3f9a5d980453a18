/** Separable Lanczos-3 resampling of a plane, or of a region that may reach past its edges. */
import { createPlane, type Plane, type Region } from './pixels.ts';

const LOBES = 3;
/** A sample may lie outside a span by this share of itself, and still count. */
const OVERHANG = 0.1;

/** For each output sample, `count` weights that start at source sample `first`. */
export interface Taps {
  count: number;
  first: Int32Array;
  weights: Float32Array;
}

function lanczos(distance: number): number {
  if (Math.abs(distance) >= LOBES) return 0;
  const angle = Math.PI * distance;
  return angle === 0 ? 1 : (LOBES * Math.sin(angle) * Math.sin(angle / LOBES)) / (angle * angle);
}

/** Where something starts and ends along one axis, in shares of the source. */
type Span = readonly [number, number];

/**
 * Taps that spread `target` samples over `span`. Only source samples inside both the span and `bounds` count,
 * so margins do not bleed in; where the span leaves the bounds, their edge repeats.
 */
export function lanczosTaps(source: number, target: number, span: Span = [0, 1], bounds: Span = [0, 1]): Taps {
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
    const weights = taps.weights.subarray(index * count, (index + 1) * count);
    let sum = 0;
    for (let tap = 0; tap < count; tap++) sum += weights[tap] = lanczos((first + tap + 0.5 - centre) / stretch);
    for (let tap = 0; tap < count; tap++) weights[tap] /= sum;
    taps.first[index] = first;
  }
  return taps;
}

export function resampleAcross({ width, height, data }: Plane, { count, first, weights }: Taps): Plane {
  const result = createPlane(first.length, height);
  const out = result.data;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0, weight = 0; x < first.length; x++) {
      let sum = 0;
      for (let from = y * width + first[x], end = from + count; from < end; from++)
        sum += data[from] * weights[weight++];
      out[at++] = sum;
    }
  }
  return result;
}

/** Writes output row `y` of the vertical pass into `row`. */
export function resampleRow(
  { width, data }: Plane,
  { count, first, weights }: Taps,
  y: number,
  row: Float32Array,
): void {
  row.fill(0);
  let tap = 0;
  // Three source rows at a time: this loop is most of the cost of resampling.
  for (; tap + 3 <= count; tap += 3) {
    const a = weights[y * count + tap];
    const b = weights[y * count + tap + 1];
    const c = weights[y * count + tap + 2];
    for (let x = 0, from = (first[y] + tap) * width; x < width; x++, from++) {
      row[x] += a * data[from] + b * data[from + width] + c * data[from + 2 * width];
    }
  }
  for (; tap < count; tap++) {
    const weight = weights[y * count + tap];
    for (let x = 0, from = (first[y] + tap) * width; x < width; x++) row[x] += weight * data[from++];
  }
}

export function resample(plane: Plane, width: number, height: number, region: Region, bounds: Region): Plane {
  const down = lanczosTaps(
    plane.height,
    height,
    [region.y, region.y + region.height],
    [bounds.y, bounds.y + bounds.height],
  );
  const across = lanczosTaps(
    plane.width,
    width,
    [region.x, region.x + region.width],
    [bounds.x, bounds.x + bounds.width],
  );
  const rows = createPlane(plane.width, height);
  for (let y = 0; y < height; y++) {
    resampleRow(plane, down, y, rows.data.subarray(y * plane.width, (y + 1) * plane.width));
  }
  return resampleAcross(rows, across);
}
