/**
 * Damage in the places that `damageOf` excuses after a change of tone or colour. Such a change may wear the seal near
 * black and white and along edges of colour, but then it does so in all of them. So cells are sorted into classes by
 * what they show, and a window is damaged if it reads far worse than its classes do over the whole picture.
 */
import { outside, productOf } from '../image/arithmetic.ts';
import { boxBlur, grow } from '../image/blur.ts';
import { createPlane, mapPlane, type Plane } from '../image/pixels.ts';
import { pool } from '../image/pool.ts';
import { llrsOf } from '../watermark/qim/lattice.ts';
import type { Extraction } from '../watermark/reading.ts';
import { coverage } from '../watermark/sync/placement.ts';
import { colourContrast } from './filter/colour-edges.ts';
import { lumaOf, mapSwatch, type Swatch } from './swatch.ts';
import { lumaContrast } from './worn-edges.ts';

/** Bounds between the classes: contrasts in grey levels, and the share of the luma that is clipped. */
const BOUNDS = { luma: [1.5, 3, 8, 16, 30], colour: [5, 12, 24], clipped: [0.05, 0.3, 0.6] };
/** A channel counts as clipped in part from this near an end, and wholly from the second. */
const [PARTLY, WHOLLY] = [10, 3];
/** A class is taken to have this many cells more that agree by 0, so that little is expected of a rare one. */
const DOUBTING_CELLS = 12;
const RADIUS = 5;
/**
 * A window's agreement over the expected one, raised by `doubt` over the root of its weight, is 1 or more if it is
 * intact. The worst in 120 copies of training photos after gamma, auto-levels or a tint was 0.44.
 */
const KEPT = { least: 0.3, doubt: 2 };
/** A harsh codec flattens some places and spares others like them, so a picture must agree by this much on average. */
const MIN_AGREEMENT = 0.6;
/** Cells that a cut edge, or the picture's own, disturbs. */
const EDGE_REACH = 2;

function classesOf({ working, grid: { size } }: Extraction, swatch: Swatch): Plane {
  const atEnd = (level: number): number =>
    Math.min(1, Math.max(0, (PARTLY - Math.min(level, 255 - level)) / (PARTLY - WHOLLY)));
  const clipped = mapSwatch(swatch, (red, green, blue) => lumaOf(atEnd(red), atEnd(green), atEnd(blue)));
  const features: [Plane, number[]][] = [
    [lumaContrast(working, size), BOUNDS.luma],
    [mapPlane(pool(colourContrast(swatch), size), Math.sqrt), BOUNDS.colour],
    [boxBlur(pool(clipped, size), 1), BOUNDS.clipped],
  ];
  return features.reduce(
    (classes, [{ data }, bounds]) =>
      mapPlane(classes, (own, cell) =>
        bounds.reduce((rank, at) => rank + Number(data[cell] > at), own * (bounds.length + 1)),
      ),
    createPlane(size, size),
  );
}

function judgedCells({ grid: { size }, placement }: Extraction): Plane {
  const cut = grow(outside(coverage(size, placement), 0.8), EDGE_REACH);
  const isInner = (at: number): boolean => at > EDGE_REACH && at < size - 1 - EDGE_REACH;
  return mapPlane(cut, (near, cell) => Number(!(near > 0) && isInner(cell % size) && isInner(Math.floor(cell / size))));
}

/** Above 0 for each cell in a damaged place. */
export function unusualDamage(extraction: Extraction, swatch: Swatch): Plane | undefined {
  const { levels, step, decoded } = extraction;
  const judged = judgedCells(extraction);
  const agreement = mapPlane(
    llrsOf(levels, step),
    (llr, cell) => llr * (decoded?.signs[cell] ?? 0) * judged.data[cell],
  );
  const [total, count] = [agreement, judged].map(({ data }) => data.reduce((sum, value) => sum + value, 0));
  if (!(total > MIN_AGREEMENT * count)) return undefined;

  const classes = classesOf(extraction, swatch);
  const classCount = Object.values(BOUNDS).reduce((product, { length }) => product * (length + 1), 1);
  const [sums, counts] = [new Float64Array(classCount), new Float64Array(classCount).fill(DOUBTING_CELLS)];
  classes.data.forEach((own, cell) => {
    sums[own] += agreement.data[cell];
    counts[own] += judged.data[cell];
  });
  const expected = mapPlane(classes, (own, cell) => judged.data[cell] * Math.max(0, sums[own] / counts[own]));
  const [found, weights] = [agreement, expected].map((plane) => boxBlur(productOf(plane, expected), RADIUS));
  const centres = mapPlane(weights, (weight, cell) => {
    const kept = found.data[cell] / weight + KEPT.doubt / ((2 * RADIUS + 1) * Math.sqrt(weight));
    return Number(weight > 0.01 && kept < KEPT.least);
  });
  return grow(centres, RADIUS);
}
