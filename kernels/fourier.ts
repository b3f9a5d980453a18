/** A radix-2 fast Fourier transform of four lines at once. */
import { add, addProduct, mul, sub } from './lanes';

/** @inline */
function column(at: usize, pitch: usize): v128 {
  const two = v128.load32_lane(at + pitch, v128.load32_zero(at), 1);
  return v128.load32_lane(at + 3 * pitch, v128.load32_lane(at + 2 * pitch, two, 2), 3);
}

/**
 * Transforms up to four rows of `length` values, padded with zeros to `size`, and writes their first `kept` bins as
 * columns, `toPitch` bytes a row. `turns` holds the cosine and sine of -2 pi k / size for k below size / 2, `order` each
 * index with its bits reversed, and `work` has room for 32 bytes a bin. Rows past the last must be readable.
 */
export function transformLines(
  real: usize,
  imaginary: usize,
  length: i32,
  size: i32,
  turns: usize,
  order: usize,
  work: usize,
  kept: i32,
  toReal: usize,
  toImaginary: usize,
  toPitch: usize,
): void {
  const bytes: usize = 32 * size;
  memory.fill(work, 0, bytes);
  for (let x = 0; x < length; x++) {
    const to = work + 32 * load<i32>(order + 4 * x);
    v128.store(to, column(real + 4 * x, 4 * length));
    if (imaginary) v128.store(to, column(imaginary + 4 * x, 4 * length), 16);
  }
  for (let half: usize = 32, turnStep: usize = 4 * size; half < bytes; half <<= 1, turnStep >>= 1) {
    for (let offset: usize = 0, turn = turns; offset < half; offset += 32, turn += turnStep) {
      const cosine = v128.load32_splat(turn);
      const sine = v128.load32_splat(turn, 4);
      for (let even = work + offset; even < work + bytes; even += 2 * half) {
        const odd = even + half;
        const oddRe = v128.load(odd);
        const oddIm = v128.load(odd, 16);
        const evenRe = v128.load(even);
        const evenIm = v128.load(even, 16);
        const re = sub(mul(oddRe, cosine), mul(oddIm, sine));
        const im = addProduct(mul(oddRe, sine), oddIm, cosine);
        v128.store(even, add(evenRe, re));
        v128.store(even, add(evenIm, im), 16);
        v128.store(odd, sub(evenRe, re));
        v128.store(odd, sub(evenIm, im), 16);
      }
    }
  }
  for (let bin = 0; bin < kept; bin++) {
    v128.store(toReal + bin * toPitch, v128.load(work + 32 * bin));
    v128.store(toImaginary + bin * toPitch, v128.load(work + 32 * bin, 16));
  }
}
