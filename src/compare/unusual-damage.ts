/**
 * Damage in the places that `damageOf` excuses after a filter. A filter may wear the seal near
 * black and white and along edges of colour, but then it does so in all of them. So cells are sorted into classes by
 * what they show, and a window is damaged if it reads far worse than its classes do over the whole picture.
 */
import { outside, productOf, sumOf } from '../image/arithmetic.ts';
import { boxBlur, grow } from '../image/blur.ts';
import { createPlane, mapPlane, type Plane } from '../image/pixels.ts';
import { pool } from '../image/pool.ts';
import { colourCellOf } from '../provenance/outline/appearance.ts';
import { textureAt, type Outline } from '../provenance/outline/outline.ts';
import { llrsOf } from '../watermark/qim/lattice.ts';
import type { Extraction } from '../watermark/reading.ts';
import { coverage } from '../watermark/sync/placement.ts';
import type { Adjustment } from './content-match.ts';
import type { Copy, Explanation } from './explanations.ts';
import { colourContrast } from './filter/colour-edges.ts';
import { wasSharpened } from './sharpness.ts';
import { cellOf, lumaOf, mapSwatch, swatchOf, type Swatch } from './swatch.ts';
import { lumaContrast } from './worn-edges.ts';

/** Bounds between the classes: contrasts in grey levels, and the shares of the luma that are clipped at each end. */
const BOUNDS = { luma: [1.5, 3, 8, 16, 30], colour: [5, 12, 24], black: [0.05, 0.3, 0.6], white: [0.05] };
/** A channel counts as clipped in part from this near an end, and wholly from the second. */
const [PARTLY, WHOLLY] = [10, 3];
/** A class is taken to have this many cells more that agree by 0, so that little is expected of a rare one. */
const DOUBTING_CELLS = 12;
const RADIUS = 5;
/**
 * A window's agreement over the expected one, raised by `doubt` over the root of its weight, is 1 or more if it is
 * intact. The limit was set on 40 training photos after ten filters and codecs.
 */
const KEPT = { least: 0.3, doubt: 2 };
/**
 * A black-and-white copy no longer shows the colours that wore it, so there a second sign is needed: within `reach`
 * cells, texture lies this many grey `levels` under what was signed. With it, a window may keep a little more.
 */
const SMOOTHED = { reach: 2, levels: 1, kept: 0.4 };
/**
 * A picture must agree by this much on average, as a harsh codec flattens some places and spares others like them. More
 * is asked after sharpening or resampling, as the copy does not show the patterns that those act on.
 */
const MIN_AGREEMENT = { toned: 0.5, otherwise: 0.65 };
/** Past these contrasts, rounding and clipping wear places that look like any other. */
const GAIN = { least: 0.7, most: 1.3 };
const TONED: Adjustment['kind'][] = ['tone', 'curve', 'colour', 'monochrome'];
const FILTERED: Adjustment['kind'][] = [...TONED, 'sharpened', 'resampled'];
/** From this share of white, red or green is blown. The copy does not show by how much, which is what wears it. */
const BLOWN = 0.25;
/** A rise in contrast clips each place by its own amount, so a window with more than this at the ends says nothing. */
const CLIPPED_WINDOW = 0.05;
/** Cells that a cut edge, the picture's own, or a blown highlight disturbs. */
const EDGE_REACH = 2;

/** The share of the luma around each cell that is clipped at a level. */
function clippedAt(end: number, swatch: Swatch, size: number): Plane {
  const share = (level: number): number =>
    Math.min(1, Math.max(0, (PARTLY - Math.abs(level - end)) / (PARTLY - WHOLLY)));
  const clipped = mapSwatch(swatch, (red, green, blue) => lumaOf(share(red), share(green), share(blue)));
  return boxBlur(pool(clipped, size), 1);
}

function classesOf({ working, grid: { size } }: Extraction, swatch: Swatch, black: Plane, white: Plane): Plane {
  const features: [Plane, number[]][] = [
    [lumaContrast(working, size), BOUNDS.luma],
    [mapPlane(pool(colourContrast(swatch), size), Math.sqrt), BOUNDS.colour],
    [black, BOUNDS.black],
    [white, BOUNDS.white],
  ];
  return features.reduce(
    (classes, [{ data }, bounds]) =>
      mapPlane(classes, (own, cell) =>
        bounds.reduce((rank, at) => rank + Number(data[cell] > at), own * (bounds.length + 1)),
      ),
    createPlane(size, size),
  );
}

function judgedCells({ grid: { size }, placement }: Extraction, white: Plane): Plane {
  const cut = grow(sumOf(outside(coverage(size, placement), 0.8), outside(white, -1, BLOWN)), EDGE_REACH);
  const isInner = (at: number): boolean => at > EDGE_REACH && at < size - 1 - EDGE_REACH;
  return mapPlane(cut, (near, cell) => Number(!(near > 0) && isInner(cell % size) && isInner(Math.floor(cell / size))));
}

/** Above 0 for each cell in or beside a place that has less texture than was signed. */
function smoothedCells({ texture }: Outline, seen: Plane, size: number): Plane {
  const smoothed = mapPlane(createPlane(size, size), (_, cell) => {
    const at = colourCellOf(cellOf(cell, size));
    return Number(seen.data[at] + SMOOTHED.levels < textureAt(texture.data[at] - 0.5));
  });
  return grow(smoothed, SMOOTHED.reach);
}

/** Above 0 for each cell in a damaged place. Nothing, unless the `adjustments` are those of a filter. */
export function unusualDamage(
  { pixels, statement, extraction }: Copy,
  { adjustments, gain, restored }: Explanation,
): Plane | undefined {
  const areAll = (kinds: Adjustment['kind'][]): boolean => adjustments.every(({ kind }) => kinds.includes(kind));
  if (adjustments.length === 0 || !areAll(FILTERED) || gain < GAIN.least || gain > GAIN.most) return undefined;
  const least = areAll(TONED) && !wasSharpened(extraction) ? MIN_AGREEMENT.toned : MIN_AGREEMENT.otherwise;
  const { levels, step, decoded, placement } = extraction;
  const swatch = swatchOf(pixels, placement);
  const white = clippedAt(255, swatch, extraction.grid.size);
  const judged = judgedCells(extraction, white);
  const agreement = mapPlane(
    llrsOf(levels, step),
    (llr, cell) => llr * (decoded?.signs[cell] ?? 0) * judged.data[cell],
  );
  const [total, count] = [agreement, judged].map(({ data }) => data.reduce((sum, value) => sum + value, 0));
  if (!(total > least * count)) return undefined;

  const black = clippedAt(0, swatch, extraction.grid.size);
  const classes = classesOf(extraction, swatch, black, white);
  const classCount = Object.values(BOUNDS).reduce((product, { length }) => product * (length + 1), 1);
  const [sums, counts] = [new Float64Array(classCount), new Float64Array(classCount).fill(DOUBTING_CELLS)];
  classes.data.forEach((own, cell) => {
    sums[own] += agreement.data[cell];
    counts[own] += judged.data[cell];
  });
  const expected = mapPlane(classes, (own, cell) => judged.data[cell] * Math.max(0, sums[own] / counts[own]));
  const [found, weights] = [agreement, expected].map((plane) => boxBlur(productOf(plane, expected), RADIUS));
  const smoothed = adjustments.some(({ kind }) => kind === 'monochrome')
    ? smoothedCells(statement.outline, restored.texture, extraction.grid.size)
    : undefined;
  const clipped = gain > 1 && areAll(['tone']) ? boxBlur(sumOf(black, white), RADIUS) : undefined;
  const centres = mapPlane(weights, (weight, cell) => {
    if (clipped && clipped.data[cell] > CLIPPED_WINDOW) return 0;
    const kept = found.data[cell] / weight + KEPT.doubt / ((2 * RADIUS + 1) * Math.sqrt(weight));
    return Number(weight > 0.01 && (smoothed ? smoothed.data[cell] > 0 && kept < SMOOTHED.kept : kept < KEPT.least));
  });
  return grow(centres, RADIUS);
}
