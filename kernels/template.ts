/** The search for the template: the steps of src/watermark/sync that touch every sample, bin or shift. */
import { add, addProduct, all, held, mul, sub } from './lanes';

/** Writes a plane that is a sample narrower and lower, and its squares. */
export function mixDifferences(from: usize, width: i32, height: i32, to: usize, squares: usize): void {
  const pitch: usize = 4 * width;
  for (let y = 1; y < height; y++, from += pitch, to += pitch - 4, squares += pitch - 4) {
    for (let x: usize = 0; x < pitch - 4; x += 16) {
      const upper = sub(v128.load(from + x, 4), v128.load(from + x));
      const difference = sub(upper, sub(v128.load(from + pitch + x, 4), v128.load(from + pitch + x)));
      v128.store(to + x, difference);
      v128.store(squares + x, mul(difference, difference));
    }
  }
}

/** Divides each value by (variance + floor) ^ (9/16). */
export function evenOut(values: usize, variances: usize, count: i32, floor: f32): void {
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const spread = f32x4.sqrt(add(f32x4.abs(v128.load(variances + at)), all(floor)));
    v128.store(values + at, f32x4.div(v128.load(values + at), mul(spread, f32x4.sqrt(f32x4.sqrt(f32x4.sqrt(spread))))));
  }
}

export function powerOf(real: usize, imaginary: usize, count: i32, to: usize): void {
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const re = v128.load(real + at);
    const im = v128.load(imaginary + at);
    v128.store(to + at, addProduct(mul(re, re), im, im));
  }
}

/** Raises `background` by `floor`, and divides `power` by it. */
export function whiten(power: usize, background: usize, count: i32, floor: f32): void {
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const level = add(f32x4.abs(v128.load(background + at)), all(floor));
    v128.store(background + at, level);
    v128.store(power + at, f32x4.div(v128.load(power + at), level));
  }
}

/** Adds each of the first `rows` rows to its mirror image among `bins` rows, both capped. `pitch` is a multiple of 16. */
export function foldPower(power: usize, pitch: usize, bins: i32, rows: i32, cap: f32, to: usize): void {
  const caps = held(all(cap));
  for (let row = 0; row < rows; row++, to += pitch) {
    const above = power + row * pitch;
    const below = power + ((bins - row) % bins) * pitch;
    for (let x: usize = 0; x < pitch; x += 16) {
      v128.store(to + x, add(f32x4.pmin(v128.load(above + x), caps), f32x4.pmin(v128.load(below + x), caps)));
    }
  }
}

/** Adds `weight` times the plane's sample at each of `size` rows and columns to a square of sums. */
export function addPicked(
  plane: usize,
  pitch: usize,
  rows: usize,
  columns: usize,
  size: i32,
  weight: f32,
  line: usize,
  sums: usize,
): void {
  const bytes: usize = 4 * size;
  // The last vector of a row runs over into the next, and must add nothing there.
  v128.store(line + bytes, all(0));
  for (let y = 0, last = -1; y < size; y++, sums += bytes) {
    const row = load<i32>(rows + 4 * y);
    if (row != last) {
      const from = plane + row * pitch;
      for (let x: usize = 0; x < bytes; x += 4) {
        store<f32>(line + x, weight * load<f32>(from + 4 * load<i32>(columns + x)));
      }
    }
    last = row;
    for (let x: usize = 0; x < bytes; x += 16) v128.store(sums + x, add(v128.load(sums + x), v128.load(line + x)));
  }
}

/**
 * Turns `count` couples of waves, a multiple of 4, for every shift from -`steps` to `steps`. `waves` holds a row each of
 * the sums of their real parts, of their imaginary parts, and then of the differences.
 */
export function turnCouples(
  waves: usize,
  count: i32,
  cosines: usize,
  sines: usize,
  steps: i32,
  real: usize,
  imaginary: usize,
): void {
  const pitch: usize = 4 * count;
  for (let step = -steps; step <= steps; step++, real += pitch, imaginary += pitch) {
    const sign = all(step < 0 ? -1 : 1);
    for (let x: usize = 0, turn = abs(step) * pitch; x < pitch; x += 16) {
      const cosine = v128.load(cosines + turn + x);
      const sine = mul(v128.load(sines + turn + x), sign);
      v128.store(real + x, sub(mul(v128.load(waves + x), cosine), mul(v128.load(waves + 3 * pitch + x), sine)));
      v128.store(
        imaginary + x,
        addProduct(mul(v128.load(waves + pitch + x), cosine), v128.load(waves + 2 * pitch + x), sine),
      );
    }
  }
}

/** The first index at which even + |odd| is highest. */
export function highestSum(even: usize, odd: usize, count: i32): i32 {
  let best: f32 = -Infinity;
  let bests = all(best);
  let index = 0;
  for (let first = 0; first < count; first += 4) {
    const sums = add(v128.load(even + 4 * first), f32x4.abs(v128.load(odd + 4 * first)));
    if (!v128.any_true(f32x4.gt(sums, bests))) continue;
    for (let at = first; at < min(first + 4, count); at++) {
      const sum = load<f32>(even + 4 * at) + abs(load<f32>(odd + 4 * at));
      if (!(sum > best)) continue;
      best = sum;
      index = at;
    }
    bests = all(best);
  }
  return index;
}
