/**
 * One pass of a turbo decoder, for the encoders of src/watermark/code/turbo.ts. The eight states are two vectors.
 * States j and j + 4 both lead to 2j and 2j + 1, and the four branches have one gain up to its sign.
 */
import { add, addProduct, all, mul, sub } from './lanes';

const IMPOSSIBLE: f32 = -1e9;
/** The line that best fits ln(1 + e^-d), by which log-MAP exceeds the larger of two paths that are d apart. */
const CORRECTION: f32 = 0.625;
const CORRECTION_SLOPE: f32 = 0.25;

/** `height` is `CORRECTION` for log-MAP, and 0 for max-log-MAP. @inline */
function combine(a: v128, b: v128, height: v128, slope: v128): v128 {
  return add(f32x4.pmax(a, b), sub(height, f32x4.pmin(height, mul(f32x4.abs(sub(a, b)), slope))));
}

/** @inline */
function bitAt(interleaver: usize, index: i32): usize {
  return 4 * (interleaver ? load<i32>(interleaver + 4 * index) : index);
}

/**
 * Updates `extrinsic` and the bytes of `message`, and returns how many of those changed. `interleaver` is 0 for the
 * first encoder. `work` has room for 48 bytes a bit.
 */
export function turboPass(
  soft: usize,
  first: usize,
  second: usize,
  interleaver: usize,
  length: i32,
  logMap: bool,
  extrinsicScale: f32,
  extrinsic: usize,
  message: usize,
  work: usize,
): i32 {
  const height = all(logMap ? CORRECTION : 0);
  const slope = all(CORRECTION_SLOPE);
  let high = all(IMPOSSIBLE);
  let low = f32x4.replace_lane(high, 0, 0);
  for (let index = 0, at = work; index < length; index++, at += 48) {
    const bit = bitAt(interleaver, index);
    let gain = mul(all(load<f32>(soft + bit) + load<f32>(extrinsic + bit)), f32x4(-0.5, -0.5, 0.5, 0.5));
    gain = addProduct(gain, v128.load32_splat(first + 4 * index), f32x4(-0.5, 0.5, -0.5, 0.5));
    gain = addProduct(gain, v128.load32_splat(second + 4 * index), f32x4(-0.5, 0.5, 0.5, -0.5));
    v128.store(at, low);
    v128.store(at, high, 16);
    v128.store(at, gain, 32);
    const base = f32x4.shuffle(low, low, 0, 0, 0, 0);
    const even = sub(combine(add(low, gain), sub(high, gain), height, slope), base);
    const odd = sub(combine(sub(low, gain), add(high, gain), height, slope), base);
    low = f32x4.shuffle(even, odd, 0, 4, 1, 5);
    high = f32x4.shuffle(even, odd, 2, 6, 3, 7);
  }

  let changed = 0;
  let even = all(0);
  let odd = even;
  for (let index = length - 1, at = work + 48 * index; index >= 0; index--, at -= 48) {
    const gain = v128.load(at, 32);
    const lowToEven = add(even, gain);
    const lowToOdd = sub(odd, gain);
    const highToEven = sub(even, gain);
    const highToOdd = add(odd, gain);
    // The input is 0 on the straight branches of lanes 0 and 1, and on the crossed ones of lanes 2 and 3.
    const straight = combine(add(v128.load(at), lowToEven), add(v128.load(at, 16), highToOdd), height, slope);
    const crossed = combine(add(v128.load(at), lowToOdd), add(v128.load(at, 16), highToEven), height, slope);
    const pairs = combine(straight, f32x4.shuffle(crossed, crossed, 2, 3, 0, 1), height, slope);
    const both = combine(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2), height, slope);
    const belief = f32x4.extract_lane(both, 2) - f32x4.extract_lane(both, 0);

    const bit = bitAt(interleaver, index);
    const decision = <i32>(belief > 0);
    store<f32>(extrinsic + bit, extrinsicScale * (belief - (load<f32>(soft + bit) + load<f32>(extrinsic + bit))));
    changed += decision ^ (<i32>load<u8>(message + (bit >> 2)));
    store<u8>(message + (bit >> 2), decision);

    const base = f32x4.shuffle(even, even, 0, 0, 0, 0);
    low = sub(combine(lowToEven, lowToOdd, height, slope), base);
    high = sub(combine(highToEven, highToOdd, height, slope), base);
    even = f32x4.shuffle(low, high, 0, 2, 4, 6);
    odd = f32x4.shuffle(low, high, 1, 3, 5, 7);
  }
  return changed;
}
