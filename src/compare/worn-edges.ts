/**
 * Sharpening, and shrinking in linear light, move the levels of a cell in proportion to its contrast, and so erase the
 * seal along the hardest edges. Compression does the opposite, so the rest of the picture tells which happened.
 */
import { productOf } from '../image/arithmetic.ts';
import { boxBlur, grow } from '../image/blur.ts';
import { mapPlane, type Plane } from '../image/pixels.ts';
import { pool } from '../image/pool.ts';
import type { Working } from '../watermark/inn/working.ts';
import { llrsOf } from '../watermark/qim/lattice.ts';
import type { Extraction } from '../watermark/reading.ts';
import { coverage } from '../watermark/sync/placement.ts';

/** Ranks by contrast, as shares of the cells: those that every channel keeps best, and the hardest edges. */
const [MIDDLING, HARDEST] = [
  [0.5, 0.8],
  [0.95, 1],
];
/**
 * By how much less the hardest edges agree. On the training photos it is under 0.06 after a feed, and over 0.17 where
 * sharpening or linear light left damage.
 */
const MIN_WEAR = 0.1;
/** Cells from this rank and this contrast, in grey levels, are then not judged. Such damage lay at 40 and above. */
const WORN = { rank: 0.85, contrast: 30 };
/** Cells around damage that are not asked, as an edit may reach that far. */
const DAMAGE_REACH = 4;

/** In grey levels, around each cell. */
export function lumaContrast({ detail }: Working, cells: number): Plane {
  const energy = pool(productOf(detail, detail), cells);
  return mapPlane(boxBlur(energy, 1), (square) => Math.sqrt(Math.max(0, square)));
}

/** 1 for the cells of high contrast, if those away from any `damage` are worn as well. */
export function wornEdges(
  { working, levels, step, decoded, grid, placement }: Extraction,
  damage: Plane,
): Plane | undefined {
  const contrast = lumaContrast(working, grid.size);
  const near = grow(
    mapPlane(damage, (value) => Number(value > 0)),
    DAMAGE_REACH,
  ).data;
  const [readings, present] = [llrsOf(levels, step).data, coverage(grid.size, placement).data];
  const ranked = [...near.keys()]
    .filter((cell) => near[cell] === 0 && present[cell] > 0.99)
    .sort((a, b) => contrast.data[a] - contrast.data[b]);
  const [middling, hardest] = [MIDDLING, HARDEST].map(([from, to]) => {
    const cells = ranked.slice(from * ranked.length, to * ranked.length);
    return cells.reduce((sum, cell) => sum + readings[cell] * (decoded?.signs[cell] ?? 0), 0) / cells.length;
  });
  if (!(middling - hardest > MIN_WEAR)) return undefined;
  const least = Math.max(WORN.contrast, contrast.data[ranked[Math.floor(WORN.rank * ranked.length)]]);
  return mapPlane(contrast, (value) => Number(value >= least));
}
