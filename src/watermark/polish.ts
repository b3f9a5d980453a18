/**
 * Corrects a view by fractions of a pixel, and for blur, until the levels sit best on their lattice.
 * Three extra passes of the network give the levels' slopes; the search itself then needs none.
 */
import { createPlane, mapPlane, type Plane } from '../image/pixels.ts';
import type { Network } from './inn/network.ts';
import { PIXELS_PER_CELL } from './inn/working.ts';
import { latticeFit } from './qim/lattice.ts';
import { levelsIn, readView, type Extraction, type View } from './reading.ts';
import { upright } from './sync/placement.ts';

/** One unit of each correction: in working pixels, in sharpening, and as a share of the step. */
const UNIT = { shift: 0.15, sharpening: 0.15, step: 0.02 };
const MOVES = [2, 1, 1, 0.5, 0.5, 0.25, 0.12];

/** Units of: shift and stretch across, shift and stretch down, sharpening, and gain. */
type Correction = number[];

function corrected(view: View, [x, width, y, height, sharpening]: Correction): View {
  const { frame } = view.placement;
  const [across, down] = [frame.width, frame.height].map(
    (side) => (side * UNIT.shift) / (view.grid.size * PIXELS_PER_CELL),
  );
  const moved = {
    x: frame.x + (x - width) * across,
    y: frame.y + (y - height) * down,
    width: frame.width + 2 * width * across,
    height: frame.height + 2 * height * down,
  };
  return {
    ...view,
    placement: { ...view.placement, frame: moved },
    sharpening: view.sharpening + sharpening * UNIT.sharpening,
  };
}

/** How the levels change for one unit of each part of a correction. */
async function slopesOf(network: Network, extraction: Extraction): Promise<Plane[]> {
  const { levels, grid, placement } = extraction;
  const slope = async (correction: Correction): Promise<Plane> =>
    mapPlane(
      (await levelsIn(network, corrected(extraction, correction))).levels,
      (level, cell) => level - levels.data[cell],
    );
  const stretching = (shifting: Plane, position: (cell: number) => number): Plane => {
    const offsets = mapPlane(createPlane(grid.size, grid.size), (_, cell) => (2 * position(cell) + 1) / grid.size - 1);
    return mapPlane(upright(offsets, placement.orientation), (offset, cell) => offset * shifting.data[cell]);
  };
  const [across, down] = [await slope([1, 0, 0, 0, 0]), await slope([0, 0, 1, 0, 0])];
  return [
    across,
    stretching(across, (cell) => cell % grid.size),
    down,
    stretching(down, (cell) => Math.floor(cell / grid.size)),
    await slope([0, 0, 0, 0, 1]),
    mapPlane(levels, (level) => level * UNIT.step),
  ];
}

export async function polish(network: Network, extraction: Extraction): Promise<Extraction> {
  const { grid, step, decoded } = extraction;
  const known = decoded?.signs ?? grid.signs.map((sign, cell) => (grid.bitOf[cell] < 0 ? sign : 0));
  const slopes = await slopesOf(network, extraction);
  const correction = slopes.map(() => 0);
  let levels = extraction.levels;
  let best = latticeFit(levels, step, known);
  for (const size of MOVES) {
    slopes.forEach(({ data: slope }, part) => {
      for (const move of [size, -size]) {
        const moved = mapPlane(levels, (level, cell) => level + move * slope[cell]);
        const fit = latticeFit(moved, step, known);
        if (fit <= best) continue;
        [levels, best] = [moved, fit];
        correction[part] += move;
        break;
      }
    });
  }
  return readView(network, corrected(extraction, correction), decoded);
}
