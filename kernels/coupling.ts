/** The network's steps around its convolutions, as models/training/network.py defines them. Bands lie side by side. */
import { add, addProduct, all, exp, log, mul, scale, sub } from './lanes';

const CLAMP: f32 = 2;

/** The Hadamard transform of a vector's lanes. @inline */
function hadamard(lanes: v128): v128 {
  const pairs = addProduct(f32x4.shuffle(lanes, lanes, 1, 0, 3, 2), lanes, f32x4(1, -1, 1, -1));
  return addProduct(f32x4.shuffle(pairs, pairs, 2, 3, 0, 1), pairs, f32x4(1, 1, -1, -1));
}

/** Between 4x4 pixels of a plane and 16 bands. The transform is its own inverse. Sizes are those of the bands. */
export function haarPicture(plane: usize, bands: usize, width: i32, height: i32, toBands: bool): void {
  const fromStep: usize = toBands ? 16 * width : 16;
  const toStep: usize = toBands ? 16 : 16 * width;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++, bands += 64) {
      const block = plane + 16 * (4 * y * width + x);
      const from = toBands ? block : bands;
      const to = toBands ? bands : block;
      const a = hadamard(v128.load(from));
      const b = hadamard(v128.load(from + fromStep));
      const c = hadamard(v128.load(from + 2 * fromStep));
      const d = hadamard(v128.load(from + 3 * fromStep));
      v128.store(to, scale(add(add(a, b), add(c, d)), 0.25));
      v128.store(to + toStep, scale(add(sub(a, b), sub(c, d)), 0.25));
      v128.store(to + 2 * toStep, scale(sub(add(a, b), add(c, d)), 0.25));
      v128.store(to + 3 * toStep, scale(sub(sub(a, b), sub(c, d)), 0.25));
    }
  }
}

/** The same between 2x2 levels and 4 bands. */
export function haarSecret(plane: usize, bands: usize, width: i32, height: i32, toBands: bool): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++, bands += 16) {
      const upper = plane + 8 * (2 * y * width + x);
      const lower = upper + 8 * width;
      if (toBands) v128.store(bands, scale(hadamard(v128.load64_lane(lower, v128.load64_zero(upper), 1)), 0.5));
      else {
        const block = scale(hadamard(v128.load(bands)), 0.5);
        v128.store64_lane(upper, block, 0);
        v128.store64_lane(lower, block, 1);
      }
    }
  }
}

/** Writes a subnet's input twice among its features: as it is at `plain`, and on a compressed scale at `compressed`. */
export function compressBands(
  bands: usize,
  channels: i32,
  width: i32,
  height: i32,
  logarithmic: bool,
  plain: usize,
  compressed: usize,
  pixel: usize,
  row: usize,
): void {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let at: usize = y * row + x * pixel, end = at + 4 * channels; at < end; at += 16, bands += 16) {
        let value = v128.load(bands);
        if (logarithmic) value = scale(log(addProduct(all(0.05), value, value)), 0.25);
        v128.store(plain + at, value);
        v128.store(compressed + at, f32x4.div(value, addProduct(all(1), f32x4.abs(value), all(0.5))));
      }
    }
  }
}

export function addBands(bands: usize, changes: usize, factor: f32, count: i32): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    v128.store(bands + at, addProduct(v128.load(bands + at), v128.load(changes + at), all(factor)));
  }
}

/** @inline */
function logScale(rho: v128): v128 {
  return sub(f32x4.div(all(2 * CLAMP), add(all(1), exp(f32x4.neg(rho)))), all(CLAMP));
}

/** The affine half of a coupling, forwards. */
export function hideBands(secret: usize, rho: usize, eta: usize, count: i32): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    v128.store(
      secret + at,
      addProduct(v128.load(eta + at), v128.load(secret + at), exp(logScale(v128.load(rho + at)))),
    );
  }
}

/** The affine half of a coupling, backwards. */
export function revealBands(secret: usize, rho: usize, eta: usize, count: i32): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    const shifted = sub(v128.load(secret + at), v128.load(eta + at));
    v128.store(secret + at, mul(shifted, exp(f32x4.neg(logScale(v128.load(rho + at))))));
  }
}
