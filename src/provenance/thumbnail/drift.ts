/**
 * Which way compression moves a thumbnail's cells. A codec keeps means well, until its decoder clips the ripple that
 * detail causes at the edge of the gamut: what is clipped at 0 raises the mean, and what is clipped at 255 lowers it.
 */
import { scaled, sumOf } from '../../image/arithmetic.ts';
import { boxBlur } from '../../image/blur.ts';
import { createPlane, type Pixels, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { upright, type Placement } from '../../watermark/sync/placement.ts';
import { joinPlanes, PLANES, THUMBNAIL_SIZE } from './layout.ts';
import { MIXES } from './measure.ts';

/** Pixels are sampled on a grid of this many a side, and summed into half cells. */
const [SAMPLES, SUMS] = [384, 2 * THUMBNAIL_SIZE];

export interface Drift {
  /** By cell, in grey levels: the sum of clipped detail. On the training photos, JPEG 50 moves a cell by a third of it. */
  drift: Float32Array;
  /** By cell: the mean step in green from one pixel to the next. */
  detail: Float32Array;
}

/** A channel counts as clipped within `reach` levels of 0 or 255, and less so the further in it is. */
export function driftOf({ width, height, data }: Pixels, { frame, orientation }: Placement, reach: number): Drift {
  const positions = (start: number, length: number, side: number): Int32Array =>
    Int32Array.from({ length: SAMPLES }, (_, at) =>
      Math.max(1, Math.min(side - 1, Math.floor(side * (start + (length * (at + 0.5)) / SAMPLES)))),
    );
  const [columns, rows] = [positions(frame.x, frame.width, width), positions(frame.y, frame.height, height)];
  const clipping = Float32Array.from(
    { length: 256 },
    (_, level) => Math.max(0, 1 - level / reach) - Math.max(0, 1 - (255 - level) / reach),
  );
  const sums = [0, 1, 2, 3].map(() => createPlane(SUMS, SUMS));
  const [red, green, blue, detail] = sums.map((plane) => plane.data);
  const block = SAMPLES / SUMS;
  for (let y = 0; y < SAMPLES; y++) {
    for (let x = 0; x < SAMPLES; x++) {
      const at = 4 * (rows[y] * width + columns[x]);
      if (data[at + 3] < 255) continue;
      const step =
        (Math.abs(data[at + 1] - data[at - 3]) + Math.abs(data[at + 1] - data[at + 1 - 4 * width])) / block ** 2;
      const to = ((y / block) | 0) * SUMS + ((x / block) | 0);
      red[to] += step * clipping[data[at]];
      green[to] += step * clipping[data[at + 1]];
      blue[to] += step * clipping[data[at + 2]];
      detail[to] += step;
    }
  }
  const toCells = (of: (plane: number) => Plane): Float32Array =>
    joinPlanes(PLANES.map(({ size }, plane) => upright(pool(boxBlur(of(plane), 1), size), orientation)));
  return {
    drift: toCells((plane) => {
      const [r, g, b] = MIXES[plane];
      return sumOf(sumOf(scaled(sums[0], r), sums[1], g), sums[2], b);
    }),
    detail: toCells(() => sums[3]),
  };
}
