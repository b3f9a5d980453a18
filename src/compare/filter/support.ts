/** Whether a filter is a change of the whole picture, or only a fit that bent to the one object that was changed. */
import { grow } from '../../image/blur.ts';
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { COLOUR_SIZE, colourCellOf, type Appearance } from '../../provenance/outline/appearance.ts';
import { colourStep, type Outline } from '../../provenance/outline/outline.ts';
import { changedCells, type Gaps } from '../outline.ts';
import type { Filter } from './filter.ts';

/** In luma cells, with each kind of change counted. Recolouring 5% of the picture changes fewer. */
const WIDESPREAD = 48;
/** A chi-square. Fitted to quantisation noise alone, the filter's 22 coefficients gain 22 on average at most. */
const MIN_SUPPORT = 32;
/** A press's gamut dulls colours from this chroma on, to no less than this share, and turns them by up to this many radians. */
const GAMUT = { chroma: 20, kept: 0.65, turn: 0.25 };

/** One edit changes cells in one place, and a recoloured object that is partly hidden may change two. */
const SCATTERED = 3;
/** In luma cells: changed ones this near each other are in one place. An edit of 5% of the picture spans fewer. */
const ONE_PLACE = 5;

/** 1 for each luma cell whose brightness or colour has changed. */
function changedIn({ luma, colour }: Gaps): Plane {
  return mapPlane(luma, (gap, at) => Number(gap > 0 || colour.data[colourCellOf(at)] > 0));
}

function placesIn({ width, data }: Plane): number {
  const places: [number, number][] = [];
  data.forEach((changed, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    if (changed && places.every(([u, v]) => Math.max(Math.abs(x - u), Math.abs(y - v)) > ONE_PLACE))
      places.push([x, y]);
  });
  return places.length;
}

/** How much better the filter fits the cells that are away from every changed one, in units of their quantisation noise. */
function supportOf(signed: Outline, seen: Appearance, { restored }: Filter, asIs: Gaps): number {
  const left = mapPlane(grow(changedIn(asIs), 1), (near, at) =>
    Number(near > 0 || seen.cells.coverage.data[at] < 0.99),
  );
  const gain = (truth: Plane, before: Plane, after: Plane, step: number, leftOut: Plane): number =>
    truth.data.reduce((sum, value, at) => {
      const squares = (value - before.data[at]) ** 2 - (value - after.data[at]) ** 2;
      return leftOut.data[at] > 0.5 ? sum : sum + (12 * squares) / step ** 2;
    }, 0);
  const ofColour = (['blue', 'red'] as const).map((name) =>
    gain(signed[name], seen[name], restored[name], colourStep(signed.step), pool(left, COLOUR_SIZE)),
  );
  return gain(signed.luma, seen.cells.luma, restored.cells.luma, signed.step, left) + ofColour[0] + ofColour[1];
}

/** Whether all that changed in colour is that the most vivid cells became duller, which may be only one object. */
function lostGamut(signed: Outline, seen: Appearance, asIs: Gaps): boolean {
  const changed = [...asIs.colour.data.keys()].filter((at) => asIs.colour.data[at] > 0);
  const isDulled = (at: number): boolean => {
    const [cb, cr, seenCb, seenCr] = [signed.blue, signed.red, seen.blue, seen.red].map(({ data }) => data[at]);
    const [chroma, along, across] = [Math.hypot(cb, cr), cb * seenCb + cr * seenCr, cb * seenCr - cr * seenCb];
    const kept = along / chroma ** 2;
    return chroma >= GAMUT.chroma && kept >= GAMUT.kept && kept <= 1 && Math.abs(across / along) <= GAMUT.turn;
  };
  return changed.length > 0 && changed.every(isDulled);
}

export function isGlobal(signed: Outline, seen: Appearance, filter: Filter, asIs: Gaps): boolean {
  const [before, after] = [changedCells(asIs), changedCells(filter.gaps)];
  if (before <= 2 * after) return false;
  // A copy with no colour left is global on its face, however little there was to lose.
  if (filter.adjustments.some(({ kind }) => kind === 'monochrome')) return true;
  if (after === 0 && (lostGamut(signed, seen, asIs) || placesIn(changedIn(asIs)) >= SCATTERED)) return true;
  return before > 2 * after + WIDESPREAD || supportOf(signed, seen, filter, asIs) > MIN_SUPPORT;
}
