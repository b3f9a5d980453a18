/** Between RGBA pixels and planes, four pixels at a time. */
import { add, addProduct, all, mul, scale, sub } from './lanes';

/** One channel of four pixels, as floats. @inline */
function channel(pixels: v128, index: i32): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(pixels, 8 * index), i32x4.splat(255)));
}

/** @inline */
export function allOpaque(pixels: v128): bool {
  return !v128.any_true(v128.andnot(i32x4.splat(0xff000000), pixels));
}

/** Writes `base` plus a mix of the channels of a row, flattened on white. */
export function addMixedRow(row: usize, width: i32, red: f32, green: f32, blue: f32, base: usize, to: usize): void {
  const reds = all(red);
  const greens = all(green);
  const blues = all(blue);
  const white = all(<f32>(255.0 * (<f64>red + <f64>green + <f64>blue)));
  for (let x: usize = 0, end: usize = 4 * width; x < end; x += 16) {
    const pixels = v128.load(row + x);
    let value = mul(reds, channel(pixels, 0));
    value = addProduct(addProduct(value, greens, channel(pixels, 1)), blues, channel(pixels, 2));
    if (!allOpaque(pixels)) {
      const alpha = channel(pixels, 3);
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

/** Adding 2^23 leaves the nearest whole number in a float's lowest bits. @inline */
function nearestByte(values: v128): v128 {
  return v128.and(add(f32x4.pmin(all(255), f32x4.pmax(all(0), values)), all(8388608)), i32x4.splat(255));
}

/** Four pixels with an alpha of 0. @inline */
function packed(red: v128, green: v128, blue: v128): v128 {
  return v128.or(v128.or(nearestByte(red), i32x4.shl(nearestByte(green), 8)), i32x4.shl(nearestByte(blue), 16));
}

/** Opaque pixels from three planes. */
export function packPixels(red: usize, green: usize, blue: usize, count: i32, to: usize): void {
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const colours = packed(v128.load(red + at), v128.load(green + at), v128.load(blue + at));
    v128.store(to + at, v128.or(colours, i32x4.splat(0xff000000)));
  }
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
  const stride = i32x4.splat(4 * advance);
  let phases = i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(advance)));
  for (let x = 0; x < width; x += 4, phases = i32x4.add(phases, stride)) {
    const pixels = v128.load(row + 4 * x);
    const dither = scale(f32x4.convert_i32x4_s(i32x4.shr_u(phases, 16)), 1.0 / 65536);
    const grey = add(v128.load(luma + 4 * x), dither);
    const cb = v128.load(blue + 4 * x);
    const cr = v128.load(red + 4 * x);
    const changed = packed(
      add(channel(pixels, 0), f32x4.floor(add(grey, scale(cr, 1.402)))),
      add(channel(pixels, 1), f32x4.floor(sub(grey, add(scale(cb, 0.344136), scale(cr, 0.714136))))),
      add(channel(pixels, 2), f32x4.floor(add(grey, scale(cb, 1.772)))),
    );
    const inRow = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width - x));
    const shown = v128.andnot(inRow, i32x4.eq(i32x4.shr_u(pixels, 24), i32x4.splat(0)));
    v128.store(row + 4 * x, v128.bitselect(changed, pixels, i32x4.shr_u(shown, 8)));
  }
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
