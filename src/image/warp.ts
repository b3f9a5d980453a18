/** Turns, shears or slants a plane, with Lanczos-3 interpolation. */
import { withKernels } from '../kernels/run.ts';
import type { Plane } from './pixels.ts';
import { lanczosWeights } from './resample.ts';

/** Row by row: (x, y) goes to ((a x + b y + c) / w, (d x + e y + f) / w), where w = g x + h y + i. */
export type Homography = readonly [number, number, number, number, number, number, number, number, number];

/** Positions are rounded to this fraction of a sample. */
const PHASES = 256;
/** Rows for one call: V8 swaps in optimised code only between calls. */
const BAND = 32;

let taps: Float32Array | undefined;

function phaseTaps(): Float32Array {
  const weights = new Float32Array(8 * (PHASES + 1));
  for (let phase = 0; phase <= PHASES; phase++) lanczosWeights(weights, 8 * phase, 6, -2 - phase / PHASES, 1);
  return weights;
}

/**
 * `toSource` takes a point of the result to the source, both in shares of their sides. Past the source, its edge repeats.
 * Nothing is averaged, so shrink with `resample` before or after.
 */
export function warp(source: Plane, width: number, height: number, toSource: Homography): Plane {
  const [x, y, depth] = [0, 3, 6].map((at) => {
    const [across, down] = [toSource[at] / width, toSource[at + 1] / height];
    return [across, down, toSource[at + 2] + (across + down) / 2];
  });
  const inSamples = (row: number[], side: number): number[] => row.map((value, at) => value * side - depth[at] / 2);
  const matrix = Float64Array.of(...inSamples(x, source.width), ...inSamples(y, source.height), ...depth);
  return withKernels(({ warpRows }, heap) => {
    const [from, map, weights] = [source.data, matrix, (taps ??= phaseTaps())].map(heap.put);
    const to = heap.reserve(4 * width * height);
    for (let top = 0; top < height; top += BAND) {
      warpRows(from, source.width, source.height, map, weights, PHASES, to, width, top, Math.min(height, top + BAND));
    }
    return { width, height, data: heap.floats(to, width * height).slice() };
  });
}
