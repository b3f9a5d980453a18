/** Arithmetic on four floats at once. */

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** @inline */
export function all(value: f32): v128 {
  return f32x4.splat(value);
}

const HELD = memory.data(16, 16);

/** A constant for a loop. V8 builds a literal anew at every use, and keeps what it loaded in a register. @inline */
export function held(value: v128): v128 {
  v128.store(HELD, value);
  return v128.load(HELD);
}

/** @inline */
export function scale(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

/** Two roundings, never a fused one, so that every processor gives the same bits. @inline */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** @inline */
export function sumOfLanes(a: v128): f32 {
  const pairs = add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** 2^n e^r, with r within ln(2) / 2 of 0, where Taylor's series to r^7 is as exact as a float. @inline */
export function exp(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, all(-80)), all(80));
  const n = f32x4.nearest(scale(x, Mathf.LOG2E));
  const r = sub(x, scale(n, Mathf.LN2));
  let series = addProduct(all(1.0 / 720), r, all(1.0 / 5040));
  series = addProduct(all(1.0 / 24), r, addProduct(all(1.0 / 120), r, series));
  series = addProduct(all(1.0 / 2), r, addProduct(all(1.0 / 6), r, series));
  series = addProduct(all(1), r, addProduct(all(1), r, series));
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(n), 23));
}

/** Of a positive 2^n m, with m between the roots of 1/2 and 2: n ln(2) + 2 artanh((m - 1) / (m + 1)). @inline */
export function log(value: v128): v128 {
  const n = i32x4.shr_s(i32x4.sub(value, all(Mathf.SQRT1_2)), 23);
  const m = i32x4.sub(value, i32x4.shl(n, 23));
  const s = f32x4.div(sub(m, all(1)), add(m, all(1)));
  const square = mul(s, s);
  let series = addProduct(all(2.0 / 5), square, addProduct(all(2.0 / 7), square, all(2.0 / 9)));
  series = addProduct(all(2), square, addProduct(all(2.0 / 3), square, series));
  return addProduct(scale(f32x4.convert_i32x4_s(n), Mathf.LN2), s, series);
}
