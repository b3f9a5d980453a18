/** The separable filters of the comparison. Past a plane's edge, the edge repeats. */
import type { Plane } from '../../image/pixels.ts';
import { applyTaps, type Taps } from '../../image/resample.ts';

function tapsOf(source: number, kernel: readonly number[], stride: number): Taps {
  const [target, count] = [Math.ceil(source / stride), Math.min(source, kernel.length)];
  const total = kernel.reduce((sum, weight) => sum + weight, 0);
  const taps = { count, first: new Int32Array(target), weights: new Float32Array(target * count) };
  for (let index = 0; index < target; index++) {
    const start = index * stride - (kernel.length - stride) / 2;
    const first = (taps.first[index] = Math.max(0, Math.min(source - count, start)));
    for (let tap = 0; tap < kernel.length; tap++) {
      taps.weights[index * count + Math.max(0, Math.min(source - 1, start + tap)) - first] += kernel[tap] / total;
    }
  }
  return taps;
}

function filtered(plane: Plane, across: readonly number[], down: readonly number[], stride: number): Plane {
  return applyTaps(plane, tapsOf(plane.width, across, stride), tapsOf(plane.height, down, stride));
}

function bell(sigma: number): number[] {
  const reach = Math.ceil(2.5 * sigma);
  return Array.from({ length: 2 * reach + 1 }, (_, tap) => (reach ? Math.exp(-(((tap - reach) / sigma) ** 2) / 2) : 1));
}

export function gaussian(plane: Plane, across: number, down = across): Plane {
  return filtered(plane, bell(across), bell(down), 1);
}

/** The next level of a pyramid. */
export function halved(plane: Plane): Plane {
  return filtered(plane, [1, 3, 3, 1], [1, 3, 3, 1], 2);
}

/** Means of windows of 4x4 samples that overlap by half. */
export function windowMeans(plane: Plane): Plane {
  return filtered(plane, [1, 1, 1, 1], [1, 1, 1, 1], 2);
}
