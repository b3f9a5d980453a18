/** Sums over cells of how their levels sit on a lattice. `levels` and `signs` are floats, followed by zeros. */
import { add, addProduct, all, exp, held, log, mul, sub, sumOfLanes } from './lanes';

/** sin(2 pi turns) to 1e-5: a least-squares polynomial with the sine's own zeros. @inline */
function sine(turns: v128): v128 {
  const x = sub(turns, f32x4.nearest(turns));
  const square = mul(x, x);
  const series = addProduct(all(-64.799154), square, addProduct(all(66.319292), square, all(-32.879438)));
  return mul(mul(x, sub(all(0.25), square)), addProduct(all(25.132286), square, series));
}

/** ln cosh(2 reading) to 1e-4, for a reading from -1 to 1. @inline */
function blindFit(reading: v128): v128 {
  const square = mul(reading, reading);
  let series = addProduct(all(1.03214), square, addProduct(all(-0.596175), square, all(0.15783)));
  series = addProduct(all(1.995697), square, addProduct(all(-1.264434), square, series));
  return mul(square, series);
}

/** The sum of readings times signs, over its standard deviation by chance. */
export function agreementAt(levels: usize, signs: usize, count: i32, step: f64): f64 {
  const frequency = held(all(<f32>(1 / step)));
  let agreement = all(0);
  let energy = agreement;
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const reading = sine(mul(v128.load(levels + at), frequency));
    agreement = addProduct(agreement, reading, v128.load(signs + at));
    energy = addProduct(energy, reading, reading);
  }
  return <f64>sumOfLanes(agreement) / sqrt(1 + <f64>sumOfLanes(energy));
}

/** The log-likelihood of the readings, where a perfect one has a ratio of 4. A sign of 0 is unknown. */
export function fitAt(levels: usize, signs: usize, count: i32, step: f64): f64 {
  const frequency = held(all(<f32>(1 / step)));
  let fit = all(0);
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const reading = sine(mul(v128.load(levels + at), frequency));
    const sign = v128.load(signs + at);
    fit = add(addProduct(fit, add(sign, sign), reading), v128.and(blindFit(reading), f32x4.eq(sign, all(0))));
  }
  return sumOfLanes(fit);
}

/** The nats that are lost if `confidence` times a reading is taken for its log-likelihood ratio. */
export function lossAt(levels: usize, signs: usize, count: i32, step: f64, confidence: f32): f64 {
  const frequency = held(all(<f32>(1 / step)));
  let loss = all(0);
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const sign = v128.load(signs + at);
    const against = mul(mul(sine(mul(v128.load(levels + at), frequency)), sign), all(-confidence));
    loss = addProduct(loss, f32x4.abs(sign), log(add(all(1), exp(against))));
  }
  return sumOfLanes(loss);
}
