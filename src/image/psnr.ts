/** Peak signal-to-noise ratio. */
import { STRIP_BYTES, withKernels } from '../kernels/run.ts';
import type { Pixels } from './pixels.ts';

/** In dB, over red, green and blue of two pictures of one size, each flattened on white. */
export function psnrOf({ data: a }: Pixels, { data: b }: Pixels): number {
  return withKernels(({ squaredError }, heap) => {
    const [first, second] = [heap.reserve(STRIP_BYTES), heap.reserve(STRIP_BYTES)];
    let squares = 0;
    for (let at = 0; at < a.length; at += STRIP_BYTES) {
      heap.write(first, a.subarray(at, at + STRIP_BYTES));
      heap.write(second, b.subarray(at, at + STRIP_BYTES));
      squares += squaredError(first, second, Math.min(STRIP_BYTES, a.length - at) / 4);
    }
    return 10 * Math.log10((255 ** 4 * 0.75 * a.length) / squares);
  });
}
