/** Adds a working-size change of luma to a picture of any size. */
import type { Pixels, Plane } from '../image/pixels.ts';
import { lanczosTaps, resampleAcross, resampleRow } from '../image/resample.ts';

/** The R2 sequence (1/g and 1/g^2, where g^3 = g + 1): a dither with no visible pattern. */
const [DITHER_X, DITHER_Y] = [0.7548776662, 0.569840291];

/** The change is often under one grey level, so it is dithered: rounding would erase it or draw contours. */
export function addResidual({ width, height, data }: Pixels, residual: Plane): Pixels {
  const wide = resampleAcross(residual, lanczosTaps(residual.width, width));
  const down = lanczosTaps(residual.height, height);
  const row = new Float32Array(width);
  const out = data.slice();
  for (let y = 0, at = 0; y < height; y++) {
    resampleRow(wide, down, y, row);
    let dither = (y * DITHER_Y) % 1;
    for (let x = 0; x < width; x++, at += 4) {
      dither += DITHER_X;
      dither -= Math.floor(dither);
      if (out[at + 3] === 0) continue;
      const change = Math.floor(row[x] + dither);
      out[at] += change;
      out[at + 1] += change;
      out[at + 2] += change;
    }
  }
  return { width, height, data: out };
}
