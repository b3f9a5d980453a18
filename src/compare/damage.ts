/** The paper's tamper evidence: places where the seal's cells no longer read as they were written. */
import { outside, productOf, sumOf } from '../image/arithmetic.ts';
import { boxBlur, grow } from '../image/blur.ts';
import { createPlane, type Plane } from '../image/pixels.ts';
import { clippedCells } from '../watermark/inn/working.ts';
import { llrsOf } from '../watermark/qim/lattice.ts';
import type { Extraction } from '../watermark/reading.ts';
import { coverage } from '../watermark/sync/placement.ts';

/**
 * A window is damaged if its mean agreement is below `mild` in a cleanly read picture, and below a limit that falls
 * to `harsh` as more of the picture's cells are wrong. Intact cells agree by 0.5 to 1, and foreign ones by 0.
 * The limits lie under the worst windows in 570 honest copies of training photos.
 */
const WINDOWS = [
  { radius: 3, mild: 0.08, harsh: -0.26 },
  { radius: 5, mild: 0.14, harsh: -0.14 },
];
/** Shares of wrong cells between which the limit falls, on a logarithmic scale. */
const ERRORS = { mild: 0.02, harsh: 0.16 };
/** Below this contrast, rounding erases a faint seal in flat areas as a codec would: it counts as this many errors. */
const FADED = { gain: 0.85, errors: 0.07 };
/** A window needs this share of its cells to be judged. */
const MIN_USABLE = 0.8;
/** Cells that a cut edge disturbs. */
const EDGE_REACH = 2;

/** What a change to the whole picture did to the seal. */
export interface Wear {
  /** Seen contrast over signed contrast. */
  gain: number;
  /** Above 0, on square planes of any size, where it may have erased the seal. */
  erased: Plane[];
  /** It may also have erased small spots that the copy does not show, so only the widest window is judged. */
  spotted?: boolean;
}

/** Clears each cell at which a square plane of any size is above 0. */
function strike(usable: Plane, { width, data }: Plane): void {
  const size = usable.width;
  for (let y = 0, cell = 0; y < size; y++) {
    const row = Math.floor((y * width) / size) * width;
    for (let x = 0; x < size; x++, cell++) if (data[row + Math.floor((x * width) / size)] > 0) usable.data[cell] = 0;
  }
}

/** 1 for the cells that an honest copy still shows: not beside a cut edge, not clipped, and not `erased`. */
function usableCells({ grid: { size }, placement, working }: Extraction, erased: Plane[]): Plane {
  const { x, y, width, height } = placement.frame;
  const framed = Math.max(x, y, 1 - x - width, 1 - y - height) > 0.002;
  const cut = outside(coverage(size, placement), 0.8);
  for (let at = 0; framed && at < size; at++) {
    for (const cell of [at, at * size, at * size + size - 1, size * (size - 1) + at]) cut.data[cell] = 1;
  }
  const usable = createPlane(size, size);
  usable.data.fill(1);
  for (const unusable of [grow(cut, EDGE_REACH), clippedCells(working.luma), ...erased]) strike(usable, unusable);
  return usable;
}

function countOf({ data }: Plane): number {
  let count = 0;
  for (let cell = 0; cell < data.length; cell++) count += data[cell];
  return count;
}

/** 1 at the centre of each window with enough usable cells, whose mean agreement is under `limit`. */
function damagedCentres(agreement: Plane, usable: Plane, radius: number, limit: number): Plane {
  const size = usable.width;
  const [means, shares] = [boxBlur(agreement, radius).data, boxBlur(usable, radius).data];
  const inside = Float64Array.from(
    { length: size },
    (_, at) => (Math.min(size - 1, at + radius) - Math.max(0, at - radius) + 1) / (2 * radius + 1),
  );
  const centres = createPlane(size, size);
  for (let cell = 0; cell < means.length; cell++) {
    if (!(means[cell] < limit * shares[cell])) continue;
    centres.data[cell] = Number(shares[cell] * inside[cell % size] * inside[Math.floor(cell / size)] > MIN_USABLE);
  }
  return centres;
}

/** Above 0 for each cell in a damaged place. */
export function damageOf(extraction: Extraction, { erased, gain, spotted }: Wear): Plane {
  const usable = usableCells(extraction, erased);
  const signs = createPlane(usable.width, usable.height);
  signs.data.set(extraction.decoded?.signs ?? []);
  const agreement = productOf(productOf(llrsOf(extraction.levels, extraction.step), signs), usable);

  const wrong = countOf(outside(agreement, 0)) / (1 + countOf(usable));
  const errors = Math.max(wrong, ERRORS.mild, gain < FADED.gain ? FADED.errors : 0);
  const harshness = Math.min(1, Math.log(errors / ERRORS.mild) / Math.log(ERRORS.harsh / ERRORS.mild));

  return WINDOWS.slice(spotted ? -1 : 0)
    .map(({ radius, mild, harsh }) =>
      grow(damagedCentres(agreement, usable, radius, mild + (harsh - mild) * harshness), radius - 1),
    )
    .reduce((all, damage) => sumOf(all, damage));
}
