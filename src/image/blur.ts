/** Box means, at a cost that does not grow with the radius. */
import { withKernels } from '../kernels/run.ts';
import type { Plane } from './pixels.ts';

/** The mean of the square of side 2 * radius + 1 around each sample, cut off at the plane's edges. */
export function boxBlur({ width, height, data }: Plane, radius: number): Plane {
  return withKernels(({ transpose, averageDown }, heap) => {
    const longest = Math.max(width, height);
    const [plane, turned] = [heap.put(data), heap.reserve(data.byteLength)];
    const [sums, zeros] = [heap.reserve(8 * longest), heap.zeros(4 * longest)];
    transpose(plane, width, height, turned);
    averageDown(turned, height, width, Math.min(radius, width), sums, zeros, plane);
    transpose(plane, height, width, turned);
    averageDown(turned, width, height, Math.min(radius, height), sums, zeros, plane);
    return { width, height, data: heap.floats(plane, data.length).slice() };
  });
}

/** Widens the 1s of a plane of 0s and 1s by `radius` samples in every direction. */
export function grow(mask: Plane, radius: number): Plane {
  const grown = boxBlur(mask, radius);
  const { data } = grown;
  for (let at = 0; at < data.length; at++) data[at] = data[at] > 1e-4 ? 1 : 0;
  return grown;
}
