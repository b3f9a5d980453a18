/** The working picture: the square, tone-free view of a picture's luma that the network runs on. */
import { outside, productOf, sumOf } from '../../image/arithmetic.ts';
import { boxBlur, grow } from '../../image/blur.ts';
import { sampleChannel, type Channel } from '../../image/channel.ts';
import { createPlane, mapPlane, type Plane } from '../../image/pixels.ts';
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

function detailOf(luma: Plane, present: Float32Array): Plane {
  const detail = boxBlur(boxBlur(luma, DETAIL_RADIUS), DETAIL_RADIUS);
  const [from, out] = [luma.data, detail.data];
  for (let at = 0; at < out.length; at++) out[at] = (from[at] - out[at]) * present[at];
  return detail;
}

export function workingPicture(channel: Channel, placement: Placement, cells: number): Working {
  const size = cells * PIXELS_PER_CELL;
  const luma = upright(sampleChannel(channel, size, size, placement.frame, placement.bounds), placement.orientation);
  const present = coverage(size, placement).data;
  const detail = detailOf(luma, present);
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < present.length; at++) {
    const value = luma.data[at];
    count += present[at];
    sum += present[at] * value;
    squares += present[at] * value * value;
  }
  return { luma, detail, unit: UNIT * Math.sqrt(squares / count - (sum / count) ** 2 + CONTRAST_FLOOR ** 2) };
}

/** What is undone before the network reads a picture. Each is 0 for a picture as it was sealed. */
export interface Corrections {
  /** Undoes a blur, or if it is negative a sharpening. */
  sharpening: number;
  /** How much more of that is undone across than down. */
  astigmatism?: number;
  /** A tone curve: how the gain rises from mid-grey towards white, and towards both ends. */
  bend?: number;
  twist?: number;
  /** The logarithm of a factor on the unit, since a crop has another contrast than the whole picture. */
  contrast?: number;
}

/** Grey levels from mid-grey at which a tone curve's gain has changed by its `bend` or `twist`. */
const TONE_REACH = 96;

/** Only what the network reads is corrected: `luma` stays as it is seen. */
export function corrected(working: Working, placement: Placement, corrections: Corrections): Working {
  const { sharpening, astigmatism = 0, bend = 0, twist = 0, contrast = 0 } = corrections;
  let { detail } = working;
  if (bend !== 0 || twist !== 0) {
    const curved = mapPlane(working.luma, (level) => {
      const offset = (level - 128) / TONE_REACH;
      return level + TONE_REACH * offset * offset * (bend / 2 + (twist * offset) / 3);
    });
    detail = detailOf(curved, coverage(curved.width, placement).data);
  }
  if (sharpening !== 0 || astigmatism !== 0) detail = sharpened(detail, sharpening, astigmatism);
  return { luma: working.luma, detail, unit: working.unit * Math.exp(contrast) };
}

function sharpened(detail: Plane, amount: number, astigmatism: number): Plane {
  const { width, height, data } = detail;
  const result = boxBlur(detail, 1);
  const out = result.data;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const beside = data[x > 0 ? at - 1 : at] + data[x < width - 1 ? at + 1 : at];
      const upAndDown = data[y > 0 ? at - width : at] + data[y < height - 1 ? at + width : at];
      out[at] = data[at] + amount * (data[at] - out[at]) + (astigmatism * (upAndDown - beside)) / 3;
    }
  }
  return result;
}

/** The local standard deviation on the smoothest side of each pixel: an edge does not mask the sky beside it. */
export function textureOf(luma: Plane): Plane {
  const { width, height } = luma;
  const mean = boxBlur(luma, 1);
  const variance = sumOf(boxBlur(productOf(luma, luma), 1), productOf(mean, mean), -1).data;
  const smoothest = createPlane(width, height);
  const least = new Float32Array(width);
  for (let y = 0, row = 0; y < height; y++, row += width) {
    const above = y > 0 ? row - width : row;
    const below = y < height - 1 ? row + width : row;
    for (let x = 0; x < width; x++) least[x] = Math.min(variance[above + x], variance[row + x], variance[below + x]);
    for (let x = 0; x < width; x++) {
      const around = Math.min(least[x > 0 ? x - 1 : x], least[x], least[x < width - 1 ? x + 1 : x]);
      smoothest.data[row + x] = around > 0 ? Math.sqrt(around) : 0;
    }
  }
  return boxBlur(smoothest, 1);
}

/** 1 for the cells in or beside an area of white or black, where clipping may have cut the seal off. */
export function clippedCells(luma: Plane): Plane {
  const means = pool(luma, luma.width / PIXELS_PER_CELL);
  return grow(outside(means, CLIPPED.black, CLIPPED.white), CLIPPED.reach);
}
