/** Reduces a plane by whole blocks. */
import { createPlane, type Plane } from './pixels.ts';

/** Means over square blocks of a square plane, weighted where some samples are partly missing. */
export function pool({ width, data }: Plane, size: number, weights?: Plane): Plane {
  const result = createPlane(size, size);
  const shares = weights?.data;
  const starts = Int32Array.from({ length: size + 1 }, (_, cell) => Math.ceil((cell * width) / size));
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      let sum = 0;
      let total = 0;
      for (let y = starts[row]; y < starts[row + 1]; y++) {
        for (let at = y * width + starts[column], end = y * width + starts[column + 1]; at < end; at++) {
          const weight = shares ? shares[at] : 1;
          sum += weight * data[at];
          total += weight;
        }
      }
      if (total > 0) result.data[row * size + column] = sum / total;
    }
  }
  return result;
}
