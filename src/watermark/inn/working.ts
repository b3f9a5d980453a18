/** The working picture: the square, tone-free view of a picture's luma that the network runs on. */
import { boxBlur, grow } from '../../image/blur.ts';
import { sampleChannel, type Channel } from '../../image/channel.ts';
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { coverage, upright, type Placement } from '../sync/placement.ts';

export const PIXELS_PER_CELL = 2;

// The network was trained with these three (models/training).
const DETAIL_RADIUS = 3;
const CONTRAST_FLOOR = 4;
const UNIT = 0.12;

/** Grey levels past which a cell may be clipped, and how many cells around it then misread. */
const CLIPPED = { white: 246, black: 5, reach: 2 };

export interface Working {
  luma: Plane;
  /** The luma without its local mean. */
  detail: Plane;
  /** Grey levels to one unit of the network. It follows the contrast, so a tone change cancels out. */
  unit: number;
}

export function workingPicture(channel: Channel, placement: Placement, cells: number): Working {
  const size = cells * PIXELS_PER_CELL;
  const luma = upright(sampleChannel(channel, size, size, placement.frame, placement.bounds), placement.orientation);
  const present = coverage(size, placement).data;
  const detail = boxBlur(boxBlur(luma, DETAIL_RADIUS), DETAIL_RADIUS);
  let [count, sum, squares] = [0, 0, 0];
  for (let at = 0; at < present.length; at++) {
    const value = luma.data[at];
    detail.data[at] = (value - detail.data[at]) * present[at];
    count += present[at];
    sum += present[at] * value;
    squares += present[at] * value * value;
  }
  return { luma, detail, unit: UNIT * Math.sqrt(squares / count - (sum / count) ** 2 + CONTRAST_FLOOR ** 2) };
}

/** Undoes a blur, or with a negative amount a sharpening. */
export function sharpened(working: Working, amount: number): Working {
  const soft = boxBlur(working.detail, 1).data;
  return { ...working, detail: mapPlane(working.detail, (value, at) => value + amount * (value - soft[at])) };
}

/** The local standard deviation on the smoothest side of each pixel: an edge does not mask the sky beside it. */
export function textureOf(luma: Plane): Plane {
  const { width, height } = luma;
  const mean = boxBlur(luma, 1).data;
  const variance = mapPlane(
    boxBlur(
      mapPlane(luma, (value) => value * value),
      1,
    ),
    (square, at) => square - mean[at] ** 2,
  );
  const smoothest = mapPlane(variance, (least, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
      for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
        least = Math.min(least, variance.data[row * width + column]);
      }
    }
    return Math.sqrt(Math.max(0, least));
  });
  return boxBlur(smoothest, 1);
}

/** 1 for the cells in or beside an area of white or black, where clipping may have cut the seal off. */
export function clippedCells(luma: Plane): Plane {
  const means = pool(luma, luma.width / PIXELS_PER_CELL);
  return grow(
    mapPlane(means, (level) => Number(level > CLIPPED.white || level < CLIPPED.black)),
    CLIPPED.reach,
  );
}
