/** Box means, at a cost that does not grow with the radius. */
import { withKernels, type Heap, type HeapPlane, type Kernels } from '../kernels/run.ts';
import { outside } from './arithmetic.ts';
import type { Plane } from './pixels.ts';

/** `boxBlur` within a job. The result may be the source itself. */
export function blurInto(kernels: Kernels, heap: Heap, source: HeapPlane, radius: number, result = source): HeapPlane {
  const { width, height } = source;
  const longest = Math.max(width, height);
  const [turned, sums, zeros] = [heap.reserve(4 * width * height), heap.reserve(8 * longest), heap.zeros(4 * longest)];
  kernels.transpose(source.address, width, height, turned);
  kernels.averageDown(turned, height, width, Math.min(radius, width), sums, zeros, result.address);
  kernels.transpose(result.address, height, width, turned);
  kernels.averageDown(turned, width, height, Math.min(radius, height), sums, zeros, result.address);
  return result;
}

/** The mean of the square of side 2 * radius + 1 around each sample, cut off at the plane's edges. */
export function boxBlur(plane: Plane, radius: number): Plane {
  return withKernels((kernels, heap) => heap.takePlane(blurInto(kernels, heap, heap.putPlane(plane), radius)));
}

/** Widens the 1s of a plane of 0s and 1s by `radius` samples in every direction. */
export function grow(mask: Plane, radius: number): Plane {
  return outside(boxBlur(mask, radius), -Infinity, 1e-4);
}
