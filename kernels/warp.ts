/** Samples a plane along a projective map, with six taps on each axis. */
import { addProduct, all, mul, sumOfLanes } from './lanes';

/** The 6x6 samples around a point near an edge, with the edge repeated. Rows are 8 floats long. */
const PATCH = memory.data(6 * 32, 16);

/**
 * Writes the rows from `top` to `bottom` of the result. `matrix` is nine doubles that take a column and a row of the
 * result to a position among the source's samples. `taps` has eight weights, the last two 0, for each of `phases + 1` offsets.
 */
export function warpRows(
  from: usize,
  width: i32,
  height: i32,
  matrix: usize,
  taps: usize,
  phases: i32,
  to: usize,
  toWidth: i32,
  top: i32,
  bottom: i32,
): void {
  const lastX = <f64>(width - 1);
  const lastY = <f64>(height - 1);
  for (let row = top; row < bottom; row++) {
    const startX = load<f64>(matrix, 8) * row + load<f64>(matrix, 16);
    const startY = load<f64>(matrix, 32) * row + load<f64>(matrix, 40);
    const startDepth = load<f64>(matrix, 56) * row + load<f64>(matrix, 64);
    for (let column = 0; column < toWidth; column++) {
      const nearness = 1 / (load<f64>(matrix, 48) * column + startDepth);
      const freeX = (load<f64>(matrix) * column + startX) * nearness;
      const freeY = (load<f64>(matrix, 24) * column + startY) * nearness;
      const x = freeX > 0 ? (freeX < lastX ? freeX : lastX) : 0;
      const y = freeY > 0 ? (freeY < lastY ? freeY : lastY) : 0;
      const left = <i32>x - 2;
      const upper = <i32>y - 2;
      const across = taps + 32 * <i32>((x - floor(x)) * phases + 0.5);
      const down = taps + 32 * <i32>((y - floor(y)) * phases + 0.5);
      let at = from + 4 * (upper * width + left);
      let pitch: usize = 4 * width;
      if (left < 0 || upper < 0 || left + 6 > width || upper + 6 > height) {
        for (let line = 0; line < 6; line++) {
          const source = from + min(max(upper + line, 0), height - 1) * pitch;
          for (let tap = 0; tap < 6; tap++) {
            store<f32>(PATCH + 32 * line + 4 * tap, load<f32>(source + 4 * min(max(left + tap, 0), width - 1)));
          }
        }
        at = PATCH;
        pitch = 32;
      }
      let near = all(0);
      let far = near;
      for (let tap = down; tap < down + 24; tap += 4, at += pitch) {
        const weight = v128.load32_splat(tap);
        near = addProduct(near, weight, v128.load(at));
        far = addProduct(far, weight, v128.load64_zero(at, 16));
      }
      const value = sumOfLanes(addProduct(mul(near, v128.load(across)), far, v128.load(across, 16)));
      store<f32>(to + 4 * (row * toWidth + column), value);
    }
  }
}
