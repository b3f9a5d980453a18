/** Compares a transparent picture that was flattened on some plain colour with its outline, which was flattened on white. */
import { grow } from '../../image/blur.ts';
import { createPlane, mapPlane, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import type { Alpha } from '../../provenance/alpha.ts';
import { COLOUR_SIZE, LUMA_SIZE, type Appearance } from '../../provenance/outline/appearance.ts';
import type { Outline } from '../../provenance/outline/outline.ts';
import { changedCells, compareAsIs, type Gaps } from '../outline.ts';
import { cellOf, lumaOf, mapSwatch, meansOf, toYcc, type Swatch } from '../swatch.ts';
import { unsignedIslands } from './islands.ts';
import { likelyBackgrounds, matteOf, type Matte } from './matte.ts';
import { isBlank, shownOnBlank } from './opacity.ts';

/** A share of the picture. Less than this in islands may be stray hairs of a cut-out. */
const MIN_FOREIGN = 0.0008;
/** The error of a matte's clear share, and what is added for each share of the picture that was partly see-through. */
const CLEAR_ERROR = { hard: 0.004, soft: 0.5 };
/** The soft share that is assumed where a seal does not sign one: an edge feathered by 1% of the side. */
const UNSIGNED_SOFT = 0.02;
/** Content on the background is marked on a grid of this size. */
const MARKS = 48;

/** By luma cell. */
type ClearRange = [least: Plane, most: Plane];

export interface Background {
  gaps: Gaps;
  /** The copy's measurements on white. */
  restored: Appearance;
  /** At the swatch's size: 1 where the background may show. */
  clear: Plane;
  /** Above 0 where something is shown that was transparent. */
  foreign: Plane;
}

function mean({ data }: Plane): number {
  return data.reduce((sum, value) => sum + value, 0) / data.length;
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/**
 * For each luma cell, the least and the most of it that may be background. At the picture's rim and beside a blank cell,
 * that is anything up to what has its colour, as dark hair blends with black. Further in it is all of that or none, so
 * that a box in the background's colour does not pass for a hole.
 */
function clearShares(signed: Outline, { cells }: Appearance, swatch: Swatch, matte: Matte): ClearRange {
  const [bare, most] = [matte.bare, matte.most].map((plane) => meansOf(swatch, plane, LUMA_SIZE).data);
  const onRim = (cell: number): boolean =>
    [cell % LUMA_SIZE, Math.floor(cell / LUMA_SIZE)].some((at) => at % (LUMA_SIZE - 1) === 0);
  const open = grow(
    mapPlane(signed.luma, (_, at) => Number(isBlank(signed, at) && (bare[at] > 0.5 || cells.coverage.data[at] < 0.5))),
    1,
  ).data;
  const lift = Math.max(1, 255 - lumaOf(...matte.colour));
  const [least, utmost] = [createPlane(LUMA_SIZE, LUMA_SIZE), createPlane(LUMA_SIZE, LUMA_SIZE)];
  signed.luma.data.forEach((level, at) => {
    const present = Math.max(1e-3, cells.coverage.data[at]);
    const low = ((level - signed.step / 2 - (1 - present) * 255) / present - cells.luma.data[at]) / lift;
    const high = ((level + signed.step / 2) / present - cells.luma.data[at]) / lift;
    const hole = high >= bare[at] / 2;
    const [from, to] =
      open[at] || onRim(at) ? [0, most[at]] : hole && low > 0 ? [bare[at], most[at]] : [0, hole ? most[at] : 0];
    [least.data[at], utmost.data[at]] = [clamp(low, from, to), clamp(high, from, to)];
  });
  return [least, utmost];
}

function onWhite(
  signed: Outline,
  seen: Appearance,
  swatch: Swatch,
  matte: Matte,
): Omit<Background, 'foreign'> & { range: ClearRange } {
  const [luma, cb, cr] = toYcc(...matte.colour);
  const [least, most] = clearShares(signed, seen, swatch, matte);
  const [colourLeast, colourMost] = [least, most].map((plane) => pool(plane, COLOUR_SIZE, seen.cells.coverage).data);
  const shares = mapPlane(seen.blue, (blue, at) => {
    const along = (blue - signed.blue.data[at]) * cb + (seen.red.data[at] - signed.red.data[at]) * cr;
    return clamp(along / (cb * cb + cr * cr + 1), colourLeast[at], colourMost[at]);
  }).data;
  const restored = {
    ...seen,
    blue: mapPlane(seen.blue, (value, at) => value - shares[at] * cb),
    red: mapPlane(seen.red, (value, at) => value - shares[at] * cr),
    cells: {
      ...seen.cells,
      luma: mapPlane(seen.cells.luma, (value, at) => value + ((least.data[at] + most.data[at]) / 2) * (255 - luma)),
    },
  };

  const { width } = matte.bare;
  const clear = mapPlane(matte.most, (share, at) => Number(share > 0 && most.data[cellOf(at, width)] > 0));
  // The edge of the picture has another contrast on this background, and the detail's filter spreads it.
  const nearEdge = pool(grow(clear, width / LUMA_SIZE / 3), COLOUR_SIZE).data;
  const gaps = compareAsIs(signed, restored);
  return {
    restored,
    clear,
    range: [least, most],
    gaps: { ...gaps, texture: mapPlane(gaps.texture, (gap, at) => (nearEdge[at] > 0 ? -Infinity : gap)) },
  };
}

function foreignContent(
  signed: Outline,
  swatch: Swatch,
  matte: Matte,
  [least, most]: ClearRange,
  alpha?: Alpha,
): Plane {
  const islands = unsignedIslands(signed, matte.shown, mapSwatch(swatch, lumaOf), least);
  const area = mean(islands);
  const marks = pool(islands, MARKS);
  const none = createPlane(MARKS, MARKS);
  if (!alpha || mean(swatch.present) < 1 - CLEAR_ERROR.hard) return area >= MIN_FOREIGN ? marks : none;

  // The signed opacity tells a pale part of the picture from one that was added.
  const clear = mapPlane(meansOf(swatch, matte.likely, LUMA_SIZE), (share, at) => Math.min(share, most.data[at]));
  const covered = 1 - alpha.opacity - mean(clear);
  const error = CLEAR_ERROR.hard + CLEAR_ERROR.soft * alpha.soft;
  const wereSealed = area > 2 * CLEAR_ERROR.hard && Math.abs(covered) < area / 2;
  if (area >= MIN_FOREIGN) return wereSealed ? none : marks;
  return covered > error ? shownOnBlank(signed, meansOf(swatch, matte.shown, LUMA_SIZE)) : none;
}

/** The background that leaves fewest cells changed. `asIs` are the gaps without one. */
export function fitBackground(
  signed: Outline,
  seen: Appearance,
  swatch: Swatch,
  asIs: Gaps,
  alpha?: Alpha,
): Background {
  const [{ matte, range, ...best }] = likelyBackgrounds(swatch, asIs)
    .map((colour) => matteOf(swatch, colour, alpha?.soft ?? UNSIGNED_SOFT))
    .map((matte) => ({ matte, ...onWhite(signed, seen, swatch, matte) }))
    .sort((a, b) => changedCells(a.gaps) - changedCells(b.gaps));
  return { ...best, foreign: foreignContent(signed, swatch, matte, range, alpha) };
}
