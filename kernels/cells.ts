/**
 * Sums over the cells of a grid, first down each column of pixels and then across. A sum is three vectors:
 * red, green and blue flattened on white, with the transparency in 255ths; how often each channel is at white; and at black.
 */
import { addProduct, all, sub } from './lanes';
import { allOpaque } from './pixels';

const SUM = 48;

/** @inline */
function accumulate(sum: usize, weight: v128, counts: v128): void {
  v128.store(sum, addProduct(v128.load(sum), weight, f32x4.convert_i32x4_s(counts)));
}

/** For two pixels, whose channels are the 16-bit lanes of `counts`. @inline */
function accumulateTwo(sum: usize, weight: v128, counts: v128): void {
  accumulate(sum, weight, i32x4.extend_low_i16x8_u(counts));
  accumulate(sum + SUM, weight, i32x4.extend_high_i16x8_u(counts));
}

/** @inline */
function addTranslucent(pixel: usize, weight: v128, white: i32, black: i32, sum: usize): void {
  const channels = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(pixel)));
  const alpha = <i32>load<u8>(pixel, 3);
  const colour = f32x4.replace_lane(f32x4.convert_i32x4_s(channels), 3, 0);
  const flattened = addProduct(colour, sub(all(255), colour), all((255 - <f32>alpha) / 255));
  v128.store(sum, addProduct(v128.load(sum), weight, flattened));
  accumulate(sum + 16, weight, i32x4.neg(i32x4.ge_s(channels, i32x4.splat(alpha == 0 ? 0 : white))));
  accumulate(sum + 32, weight, i32x4.neg(i32x4.le_s(channels, i32x4.splat(black))));
}

/** Adds up to 255 rows, of one weight, to the sums of the columns from `left` to `right`, and up to three more. */
export function addCellRows(
  pixels: usize,
  width: i32,
  rows: i32,
  left: i32,
  right: i32,
  weight: f32,
  white: i32,
  black: i32,
  sums: usize,
): void {
  const pitch: usize = 4 * width;
  const weights = all(weight);
  const whites = i8x16.splat(<i8>white);
  const blacks = i8x16.splat(<i8>black);
  const colours = i64x2.splat(0xffffffffffff);
  for (let x = left; x < right; x += 4) {
    const top = pixels + 4 * x;
    const end = top + rows * pitch;
    const sum = sums + SUM * x;
    let low = i32x4.splat(0);
    let high = low;
    let atWhite = low;
    let atBlack = low;
    let common = i32x4.splat(-1);
    for (let at = top; at < end; at += pitch) {
      const four = v128.load(at);
      low = i16x8.add(low, i16x8.extend_low_i8x16_u(four));
      high = i16x8.add(high, i16x8.extend_high_i8x16_u(four));
      atWhite = i8x16.sub(atWhite, i8x16.ge_u(four, whites));
      atBlack = i8x16.sub(atBlack, i8x16.le_u(four, blacks));
      common = v128.and(common, four);
    }
    if (!allOpaque(common)) {
      for (let at = top; at < end; at += pitch) {
        for (let next = 0; next < 4; next++) addTranslucent(at + 4 * next, weights, white, black, sum + SUM * next);
      }
      continue;
    }
    accumulateTwo(sum, weights, v128.and(low, colours));
    accumulateTwo(sum + 2 * SUM, weights, v128.and(high, colours));
    accumulateTwo(sum + 16, weights, i16x8.extend_low_i8x16_u(atWhite));
    accumulateTwo(sum + 16 + 2 * SUM, weights, i16x8.extend_high_i8x16_u(atWhite));
    accumulateTwo(sum + 32, weights, i16x8.extend_low_i8x16_u(atBlack));
    accumulateTwo(sum + 32 + 2 * SUM, weights, i16x8.extend_high_i8x16_u(atBlack));
  }
}

/** Adds the columns' sums between each two of the `cells + 1` doubles at `edges`. */
export function sumCells(sums: usize, edges: usize, cells: i32, to: usize): void {
  for (let cell = 0; cell < cells; cell++, to += SUM) {
    const left = load<f64>(edges + 8 * cell);
    const right = load<f64>(edges + 8 * cell, 8);
    let colour = all(0);
    let atWhite = colour;
    let atBlack = colour;
    for (let x = floor(left), sum = sums + SUM * <i32>x; x < right; x++, sum += SUM) {
      const overlap = all(<f32>((x + 1 < right ? x + 1 : right) - (x > left ? x : left)));
      colour = addProduct(colour, overlap, v128.load(sum));
      atWhite = addProduct(atWhite, overlap, v128.load(sum, 16));
      atBlack = addProduct(atBlack, overlap, v128.load(sum, 32));
    }
    v128.store(to, colour);
    v128.store(to, atWhite, 16);
    v128.store(to, atBlack, 32);
  }
}
