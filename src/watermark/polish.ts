/**
 * Corrects a view by fractions of a pixel, for blur and for a tone curve, until the levels sit best on their lattice.
 * A few extra passes of the network give the levels' slopes; the fit itself then needs none.
 */
import { createPlane, mapPlane, nest, WHOLE, type Plane } from '../image/pixels.ts';
import type { Network } from './inn/network.ts';
import { PIXELS_PER_CELL, type Corrections } from './inn/working.ts';
import { fitSlopes } from './qim/fit.ts';
import { levelsIn, readView, type Extraction } from './reading.ts';
import { compose, ontoQuad } from './sync/homography.ts';
import { upright } from './sync/placement.ts';
import { boxAround, cornersOf, type Point } from './sync/polygon.ts';
import { poseOf, sourceOf, viewAt, type View } from './view.ts';

/** A typical error of the template, in working pixels. */
const SHIFT = 0.1;
/** A typical error of the step, as a share of it. */
const GAIN = 0.02;
/** A typical size of each correction. */
const CORRECTIONS = { sharpening: 0.15, astigmatism: 0.08, bend: 0.06, twist: 0.06, contrast: 0.15 } as const;
const NAMES = Object.keys(CORRECTIONS) as (keyof Corrections)[];

/** How a point of the frame moves, where each axis runs from -1 to 1. */
type Motion = (x: number, y: number) => Point;

const SHIFTS: Motion[] = [() => [1, 0], () => [0, 1], (x) => [x, 0], (_, y) => [0, y]];
const SHEARS: Motion[] = [(_, y) => [y, 0], (x) => [0, x]];
const KEYSTONES: Motion[] = [(x, y) => [x * x, x * y], (x, y) => [x * y, y * y]];

export interface PolishOptions {
  /** An upright view may come back tilted. Otherwise its placement stays one in the same picture. */
  tilt?: boolean;
  /** Leaves blur and tone as they are, which saves most of the time. */
  geometryOnly?: boolean;
}

function motionsOf({ slant }: View, tilt = false): Motion[] {
  if (slant) return [...SHIFTS, ...SHEARS, ...KEYSTONES];
  return tilt ? [...SHIFTS, ...SHEARS] : SHIFTS;
}

function moved(view: View, motions: Motion[], amounts: number[]): View {
  const unit = SHIFT / (view.grid.size * PIXELS_PER_CELL);
  const corners = cornersOf(WHOLE).map((corner) =>
    motions.reduce((point, motion, at): Point => {
      const [across, down] = motion(2 * corner[0] - 1, 2 * corner[1] - 1);
      return [point[0] + across * amounts[at] * unit, point[1] + down * amounts[at] * unit];
    }, corner),
  );
  if (motions === SHIFTS) {
    return { ...view, placement: { ...view.placement, frame: nest(view.placement.frame, boxAround(corners)) } };
  }
  const { toFile, orientation } = poseOf(view);
  const { luma, placement, slant } = viewAt(
    sourceOf(view),
    { toFile: compose(toFile, ontoQuad(corners)), orientation },
    view.grid,
  );
  return { ...view, luma, placement, slant };
}

/** A motion's slope is the slopes of the two plain shifts, each times how far it moves the cell that way. */
function slopeOf(motion: Motion, { grid: { size }, placement }: View, across: Plane, down: Plane): Plane {
  const seenAs = upright(
    mapPlane(createPlane(size, size), (_, cell) => cell),
    placement.orientation,
  ).data;
  return mapPlane(across, (slope, cell) => {
    const move = motion(
      (2 * (seenAs[cell] % size) + 1) / size - 1,
      (2 * Math.floor(seenAs[cell] / size) + 1) / size - 1,
    );
    return slope * move[0] + down.data[cell] * move[1];
  });
}

export async function polish(
  network: Network,
  extraction: Extraction,
  options: PolishOptions = {},
): Promise<Extraction> {
  const { grid, levels, step, decoded } = extraction;
  const slopeTo = async (view: View): Promise<Plane> =>
    mapPlane((await levelsIn(network, view)).levels, (level, cell) => level && level - levels.data[cell]);
  const corrected = (view: View, name: keyof Corrections, amount: number): View => ({
    ...view,
    [name]: (view[name] ?? 0) + amount * CORRECTIONS[name],
  });

  const [motions, names] = [motionsOf(extraction, options.tilt), options.geometryOnly ? [] : NAMES];
  const across = await slopeTo(moved(extraction, SHIFTS, [1, 0, 0, 0]));
  const down = await slopeTo(moved(extraction, SHIFTS, [0, 1, 0, 0]));
  const slopes = motions.map((motion) => slopeOf(motion, extraction, across, down));
  for (const name of names) slopes.push(await slopeTo(corrected(extraction, name, 1)));
  // The step is found afresh, but its error must not be taken for another. Nor must smooth cells, which stop short of the lattice.
  slopes.push(
    mapPlane(levels, (level) => level * GAIN),
    mapPlane(levels, (level) => (Math.abs(level) < step / 2 ? 10 * GAIN * level : 0)),
  );

  const known = decoded?.signs ?? grid.signs.map((sign, cell) => (grid.bitOf[cell] < 0 ? sign : 0));
  const amounts = fitSlopes(levels, slopes, step, known);
  const view = names.reduce(
    (before, name, at) => corrected(before, name, amounts[motions.length + at]),
    moved(extraction, motions, amounts),
  );
  return readView(network, view, decoded);
}
