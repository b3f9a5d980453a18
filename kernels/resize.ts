/** Resizing with each pixel as one vector of floats. `filterDown` does the vertical pass. */
import { add, addProduct, all, held, mul, sub } from './lanes';

/** Writes `base` plus `share` of the mean of each `boxWidth` pixels of a row, flattened on white. */
export function addPixelBoxes(row: usize, width: i32, boxWidth: i32, share: f32, base: usize, to: usize): void {
  const end = row + 4 * width;
  const whole = held(all(share / <f32>boxWidth));
  for (; row < end; base += 16, to += 16) {
    const span = min(boxWidth, (<i32>(end - row)) >> 2);
    let sum = all(0);
    for (const last = row + 4 * span; row < last; row += 4) {
      let pixel = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(row))));
      const alpha = load<u8>(row, 3);
      if (alpha != 255) pixel = addProduct(all(255), sub(pixel, all(255)), all(<f32>alpha / 255));
      sum = add(sum, pixel);
    }
    v128.store(to, add(v128.load(base), mul(sum, span == boxWidth ? whole : all(share / <f32>span))));
  }
}

/** Each of `width` pixels of the result is a weighted sum of `count` of the source, from its entry in `firsts` on. */
export function filterPixels(from: usize, firsts: usize, weights: usize, count: i32, width: i32, to: usize): void {
  const pitch: usize = 4 * count;
  // Two at a time, so that one sum need not wait for its last addition.
  for (let x = 0; x < width; x += 2, weights += pitch, to += 32) {
    let left = from + 16 * load<i32>(firsts + 4 * x);
    let right = from + 16 * load<i32>(firsts + 4 * min(x + 1, width - 1));
    const next: usize = x + 1 < width ? pitch : 0;
    let a = all(0);
    let b = a;
    for (const end = weights + pitch; weights < end; weights += 4, left += 16, right += 16) {
      a = addProduct(a, v128.load32_splat(weights), v128.load(left));
      b = addProduct(b, v128.load32_splat(weights + next), v128.load(right));
    }
    v128.store(to, a);
    v128.store(to, b, 16);
  }
}

/** Adding 1.5 * 2^23 leaves the nearest whole number in a float's lowest bits. @inline */
function nearest(at: usize, magic: v128): v128 {
  return i32x4.sub(add(v128.load(at), magic), magic);
}

/** Opaque pixels from vectors. */
export function packPixels(from: usize, width: i32, to: usize): void {
  const magic = held(all(12582912));
  const opaque = held(i32x4.splat(0xff000000));
  for (const end = to + 4 * width; to < end; from += 64, to += 16) {
    const left = i16x8.narrow_i32x4_s(nearest(from, magic), nearest(from + 16, magic));
    const right = i16x8.narrow_i32x4_s(nearest(from + 32, magic), nearest(from + 48, magic));
    v128.store(to, v128.or(i8x16.narrow_i16x8_u(left, right), opaque));
  }
}
