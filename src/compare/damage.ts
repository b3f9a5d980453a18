/** The paper's tamper evidence: places where the seal's cells no longer read as they were written. */
import { boxBlur, grow } from '../image/blur.ts';
import { createPlane, mapPlane, type Plane } from '../image/pixels.ts';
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
  const onRim = (cell: number): boolean => [cell % size, Math.floor(cell / size)].some((at) => at % (size - 1) === 0);
  const cut = mapPlane(coverage(size, placement), (present, cell) => Number(present < 0.8 || (framed && onRim(cell))));
  const usable = createPlane(size, size);
  usable.data.fill(1);
  for (const unusable of [grow(cut, EDGE_REACH), clippedCells(working.luma), ...erased]) strike(usable, unusable);
  return usable;
}

/** Above 0 for each cell in a damaged place. */
export function damageOf(extraction: Extraction, { erased, gain }: Wear): Plane {
  const signs = extraction.decoded?.signs ?? [];
  const usable = usableCells(extraction, erased);
  const readings = llrsOf(extraction.levels, extraction.step);
  const agreement = mapPlane(readings, (reading, cell) => reading * signs[cell] * usable.data[cell]);

  const wrong = agreement.data.filter((value) => value < 0).length / (1 + usable.data.filter(Boolean).length);
  const errors = Math.max(wrong, ERRORS.mild, gain < FADED.gain ? FADED.errors : 0);
  const harshness = Math.min(1, Math.log(errors / ERRORS.mild) / Math.log(ERRORS.harsh / ERRORS.mild));

  const size = usable.width;
  const damaged = WINDOWS.map(({ radius, mild, harsh }) => {
    const limit = mild + (harsh - mild) * harshness;
    const share = boxBlur(usable, radius).data;
    const inside = (at: number): number =>
      (Math.min(size - 1, at + radius) - Math.max(0, at - radius) + 1) / (2 * radius + 1);
    const centres = mapPlane(boxBlur(agreement, radius), (mean, cell) =>
      Number(
        mean < limit * share[cell] && share[cell] * inside(cell % size) * inside(Math.floor(cell / size)) > MIN_USABLE,
      ),
    );
    return grow(centres, radius - 1).data;
  });
  return mapPlane(usable, (_, cell) => damaged[0][cell] + damaged[1][cell]);
}
