/** Between RGBA pixels and planes, four pixels at a time. */
import { add, addProduct, all, held, mul, sub } from './lanes';

/** One channel of four pixels, as floats. `byte` holds 255 in each lane. @inline */
function channel(pixels: v128, index: i32, byte: v128): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(pixels, 8 * index), byte));
}

/** @inline */
export function allOpaque(pixels: v128): bool {
  return !v128.any_true(i32x4.shr_u(v128.not(pixels), 24));
}

export function isOpaque(pixels: usize, count: i32): bool {
  let common = i32x4.splat(-1);
  for (; count >= 4; count -= 4, pixels += 16) common = v128.and(common, v128.load(pixels));
  for (; count > 0; count--, pixels += 4) common = v128.and(common, v128.load32_splat(pixels));
  return allOpaque(common);
}

/** Writes `base` plus a mix of the channels of a row, flattened on white. */
export function addMixedRow(row: usize, width: i32, red: f32, green: f32, blue: f32, base: usize, to: usize): void {
  const reds = held(all(red));
  const greens = held(all(green));
  const blues = held(all(blue));
  const byte = held(i32x4.splat(255));
  const white = all(<f32>(255.0 * (<f64>red + <f64>green + <f64>blue)));
  for (let x: usize = 0, end: usize = 4 * width; x < end; x += 16) {
    const pixels = v128.load(row + x);
    let value = mul(reds, channel(pixels, 0, byte));
    value = addProduct(addProduct(value, greens, channel(pixels, 1, byte)), blues, channel(pixels, 2, byte));
    if (!allOpaque(pixels)) {
      const alpha = channel(pixels, 3, byte);
      const flattened = addProduct(white, sub(value, white), f32x4.div(alpha, all(255)));
      value = v128.bitselect(value, flattened, f32x4.eq(alpha, all(255)));
    }
    v128.store(to + x, add(v128.load(base + x), value));
  }
}

/** Means over boxes of `boxWidth` columns, each a sum over `rows`. The last box may be narrower. */
export function averageBoxes(columns: usize, width: i32, boxWidth: i32, rows: i32, to: usize): void {
  const box: usize = 4 * boxWidth;
  const area = all(<f32>(boxWidth * rows));
  let x = 0;
  for (; x + 4 * boxWidth <= width; x += 4 * boxWidth, to += 16) {
    const start = columns + 4 * x;
    let sums = v128.load(start);
    if (boxWidth == 2) {
      const next = v128.load(start, 16);
      sums = add(f32x4.shuffle(sums, next, 0, 2, 4, 6), f32x4.shuffle(sums, next, 1, 3, 5, 7));
    } else if (boxWidth > 2) {
      sums = all(0);
      for (let at = start; at < start + box; at += 4) {
        const two = v128.load32_lane(at + box, v128.load32_zero(at), 1);
        sums = add(sums, v128.load32_lane(at + 3 * box, v128.load32_lane(at + 2 * box, two, 2), 3));
      }
    }
    v128.store(to, f32x4.div(sums, area));
  }
  for (; x < width; to += 4) {
    const span = min(boxWidth, width - x);
    let sum: f32 = 0;
    for (const end = x + span; x < end; x++) sum += load<f32>(columns + 4 * x);
    store<f32>(to, sum / <f32>(span * rows));
  }
}

/** Rounded down, in the low 16 bits of each lane: adding `magic`, 1.5 * 2^23, moves a whole number there. @inline */
function floored(values: v128, magic: v128): v128 {
  return add(f32x4.floor(values), magic);
}

/** Adds to two channels of four pixels, which are the 16-bit lanes. @inline */
function addClamped(channels: v128, changes: v128, bytes: v128): v128 {
  return i16x8.min_s(i16x8.max_s(i16x8.add_sat_s(v128.and(channels, bytes), changes), i16x8.splat(0)), bytes);
}

/**
 * Adds changes of JPEG's Y, Cb and Cr to the pixels of a row that are not clear, in place. Each channel's is rounded
 * down after a dither is added, which starts at `phase` and advances by `advance`, both in units of 2^-32.
 */
export function addChange(
  row: usize,
  width: i32,
  luma: usize,
  blue: usize,
  red: usize,
  phase: u32,
  advance: u32,
): void {
  const stride = held(i32x4.splat(4 * advance));
  const magic = held(all(12582912));
  const bytes = held(i16x8.splat(255));
  const unit = held(all(1.0 / 65536));
  const redOfCr = held(all(1.402));
  const greenOfCb = held(all(0.344136));
  const greenOfCr = held(all(0.714136));
  const blueOfCb = held(all(1.772));
  // The last vector runs over into the next row.
  const beyond = v128.load(row + 4 * width);
  let phases = i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(advance)));
  for (let x: usize = 0, end: usize = 4 * width; x < end; x += 16, phases = i32x4.add(phases, stride)) {
    const pixels = v128.load(row + x);
    const grey = addProduct(v128.load(luma + x), f32x4.convert_i32x4_s(i32x4.shr_u(phases, 16)), unit);
    const cb = v128.load(blue + x);
    const cr = v128.load(red + x);
    const reds = floored(addProduct(grey, cr, redOfCr), magic);
    const greens = floored(sub(grey, addProduct(mul(cb, greenOfCb), cr, greenOfCr)), magic);
    const blues = floored(addProduct(grey, cb, blueOfCb), magic);
    const clear = i32x4.eq(i32x4.shr_u(pixels, 24), i32x4.splat(0));
    const evenChanges = v128.andnot(i16x8.shuffle(reds, i32x4.shl(blues, 16), 0, 9, 2, 11, 4, 13, 6, 15), clear);
    const oddChanges = v128.andnot(i32x4.shr_u(i32x4.shl(greens, 16), 16), clear);
    const odd = addClamped(i16x8.shr_u(pixels, 8), oddChanges, bytes);
    v128.store(row + x, v128.or(addClamped(pixels, evenChanges, bytes), i16x8.shl(odd, 8)));
  }
  v128.store(row + 4 * width, beyond);
}

/** @inline */
function flattenedError(a: usize, b: usize, count: i32): f64 {
  let squares: f64 = 0;
  for (let at: usize = 0; at < <usize>(4 * count); at += 4) {
    for (let offset = at; offset < at + 3; offset++) {
      const first = (255 - <i32>load<u8>(a + offset)) * <i32>load<u8>(a + at, 3);
      const difference = <f64>(first - (255 - <i32>load<u8>(b + offset)) * <i32>load<u8>(b + at, 3));
      squares += difference * difference;
    }
  }
  return squares;
}

/** The sum of squared differences of red, green and blue, flattened on white, in 255ths of a grey level. */
export function squaredError(a: usize, b: usize, count: i32): f64 {
  let opaque = i64x2.splat(0);
  let others: f64 = 0;
  for (; count >= 4; count -= 4, a += 16, b += 16) {
    const first = v128.load(a);
    const second = v128.load(b);
    if (!allOpaque(v128.and(first, second))) {
      others += flattenedError(a, b, 4);
      continue;
    }
    const distance = v128.or(i8x16.sub_sat_u(first, second), i8x16.sub_sat_u(second, first));
    const low = i16x8.extend_low_i8x16_u(distance);
    const high = i16x8.extend_high_i8x16_u(distance);
    const squares = i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high));
    opaque = i64x2.add(opaque, i64x2.add(i64x2.extend_low_i32x4_u(squares), i64x2.extend_high_i32x4_u(squares)));
  }
  const total = <f64>(i64x2.extract_lane(opaque, 0) + i64x2.extract_lane(opaque, 1));
  return 255 * 255 * total + others + flattenedError(a, b, count);
}
