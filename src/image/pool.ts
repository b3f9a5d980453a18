/** Reduces a plane by whole blocks. */
import { createPlane, mapPlane, type Plane } from './pixels.ts';

/** Means over square blocks of a square plane, weighted where some samples are partly missing. */
export function pool({ width, data }: Plane, size: number, weights?: Plane): Plane {
  const [sums, totals] = [createPlane(size, size), createPlane(size, size)];
  const block = width / size;
  for (let y = 0; y < width; y++) {
    for (let x = 0, row = Math.floor(y / block) * size; x < width; x++) {
      const weight = weights ? weights.data[y * width + x] : 1;
      const to = row + Math.floor(x / block);
      sums.data[to] += weight * data[y * width + x];
      totals.data[to] += weight;
    }
  }
  return mapPlane(sums, (sum, at) => (totals.data[at] > 0 ? sum / totals.data[at] : 0));
}
