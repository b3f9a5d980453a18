/** Box means, at a cost that does not grow with the radius. */
import { createPlane, mapPlane, type Plane } from './pixels.ts';

/** Averages along rows and writes the result transposed, so that two calls cover both axes. */
function averageAndTranspose({ width, height, data }: Plane, radius: number): Plane {
  const result = createPlane(height, width);
  const out = result.data;
  for (let y = 0; y < height; y++) {
    const row = y * width;
    let sum = 0;
    let count = Math.min(radius, width);
    for (let x = 0; x < count; x++) sum += data[row + x];
    for (let x = 0; x < width; x++) {
      if (x + radius < width) {
        sum += data[row + x + radius];
        count++;
      }
      out[x * height + y] = sum / count;
      if (x >= radius) {
        sum -= data[row + x - radius];
        count--;
      }
    }
  }
  return result;
}

/** The mean of the square of side 2 * radius + 1 around each sample, cut off at the plane's edges. */
export function boxBlur(plane: Plane, radius: number): Plane {
  return averageAndTranspose(averageAndTranspose(plane, radius), radius);
}

/** Widens the 1s of a plane of 0s and 1s by `radius` samples in every direction. */
export function grow(mask: Plane, radius: number): Plane {
  return mapPlane(boxBlur(mask, radius), (share) => Number(share > 1e-4));
}
