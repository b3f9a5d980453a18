/** Operations on planes. Filters run down the columns, and between two transpositions along the rows. */
import { addProduct, all, exp, log, scale, sub } from './lanes';

/** @inline */
export function transposeBlock(from: usize, fromPitch: usize, to: usize, toPitch: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromPitch);
  const c = v128.load(from + 2 * fromPitch);
  const d = v128.load(from + 3 * fromPitch);
  const upperLeft = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const upperRight = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const lowerLeft = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const lowerRight = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, f32x4.shuffle(upperLeft, lowerLeft, 0, 1, 4, 5));
  v128.store(to + toPitch, f32x4.shuffle(upperLeft, lowerLeft, 2, 3, 6, 7));
  v128.store(to + 2 * toPitch, f32x4.shuffle(upperRight, lowerRight, 0, 1, 4, 5));
  v128.store(to + 3 * toPitch, f32x4.shuffle(upperRight, lowerRight, 2, 3, 6, 7));
}

export function transpose(from: usize, width: i32, height: i32, to: usize): void {
  const blockedWidth = width & ~3;
  const blockedHeight = height & ~3;
  // Sixteen rows fill a cache line of the result.
  for (let top = 0; top < blockedHeight; top += 16) {
    const bottom = min(top + 16, blockedHeight);
    for (let x = 0; x < blockedWidth; x += 4) {
      for (let y = top; y < bottom; y += 4) {
        transposeBlock(from + 4 * (y * width + x), 4 * width, to + 4 * (x * height + y), 4 * height);
      }
    }
  }
  for (let y = 0; y < height; y++) {
    for (let x = y < blockedHeight ? blockedWidth : 0; x < width; x++) {
      store<f32>(to + 4 * (x * height + y), load<f32>(from + 4 * (y * width + x)));
    }
  }
}

/** Each of `rows` rows of the result is a weighted sum of `count` rows of the source, from its entry in `firsts` on. */
export function filterDown(
  from: usize,
  width: i32,
  firsts: usize,
  weights: usize,
  count: i32,
  rows: i32,
  to: usize,
): void {
  const pitch: usize = 4 * width;
  for (let y = 0; y < rows; y++, weights += 4 * count, to += pitch) {
    const first = from + load<i32>(firsts + 4 * y) * pitch;
    const end = weights + 4 * count;
    for (let x: usize = 0; x < pitch; x += 64) {
      let a = all(0);
      let b = a;
      let c = a;
      let d = a;
      for (let tap = weights, at = first + x; tap < end; tap += 4, at += pitch) {
        const weight = v128.load32_splat(tap);
        a = addProduct(a, weight, v128.load(at));
        b = addProduct(b, weight, v128.load(at, 16));
        c = addProduct(c, weight, v128.load(at, 32));
        d = addProduct(d, weight, v128.load(at, 48));
      }
      v128.store(to + x, a);
      v128.store(to + x, b, 16);
      v128.store(to + x, c, 32);
      v128.store(to + x, d, 48);
    }
  }
}

/** @inline */
function twoDoubles(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/**
 * Means over `radius` rows to either side, cut off at the edges. `sums` has room for a row of doubles, in which
 * a running sum does not drift, and `zeros` is a row of them.
 */
export function averageDown(
  from: usize,
  width: i32,
  height: i32,
  radius: i32,
  sums: usize,
  zeros: usize,
  to: usize,
): void {
  const pitch: usize = 4 * width;
  memory.fill(sums, 0, 2 * pitch + 32);
  for (let y = -radius; y < height; y++) {
    const entering = y + radius < height ? from + (y + radius) * pitch : zeros;
    const leaving = y >= radius ? from + (y - radius) * pitch : zeros;
    const share = f64x2.splat(1.0 / <f64>(min(y + radius + 1, height) - max(y - radius, 0)));
    // Rows above the first only fill the sums. What they write is written over.
    const row = to + max(y, 0) * pitch;
    for (let x: usize = 0, at = sums; x < pitch; x += 16, at += 32) {
      const left = f64x2.add(v128.load(at), twoDoubles(entering + x));
      const right = f64x2.add(v128.load(at, 16), twoDoubles(entering + x + 8));
      v128.store(at, f64x2.sub(left, twoDoubles(leaving + x)));
      v128.store(at, f64x2.sub(right, twoDoubles(leaving + x + 8)), 16);
      const leftMeans = f32x4.demote_f64x2_zero(f64x2.mul(left, share));
      const rightMeans = f32x4.demote_f64x2_zero(f64x2.mul(right, share));
      v128.store(row + x, f32x4.shuffle(leftMeans, rightMeans, 0, 1, 4, 5));
    }
  }
}

/** In place, for values above 0. */
export function raise(values: usize, count: i32, exponent: f32): void {
  for (const end = values + 4 * count; values < end; values += 16) {
    v128.store(values, exp(scale(log(v128.load(values)), exponent)));
  }
}

/** The most that two planes differ in a block, which is at least four samples wide. */
export function largestGap(a: usize, b: usize, pitch: usize, width: i32, height: i32): f32 {
  let most = all(0);
  for (let y = 0; y < height; y++, a += pitch, b += pitch) {
    for (let x = 0; x < width; x += 4) {
      const at = 4 * min(x, width - 4);
      most = f32x4.pmax(most, f32x4.abs(sub(v128.load(a + at), v128.load(b + at))));
    }
  }
  most = f32x4.pmax(most, f32x4.shuffle(most, most, 2, 3, 0, 1));
  return max(f32x4.extract_lane(most, 0), f32x4.extract_lane(most, 1));
}
