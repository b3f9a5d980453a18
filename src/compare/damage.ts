/** The paper's tamper evidence: places where the seal's cells no longer read as they were written. */
import { boxBlur, grow } from '../image/blur.ts';
import { createPlane, mapPlane, type Plane } from '../image/pixels.ts';
import type { Cells } from '../provenance/outline/cells.ts';
import { clippedCells } from '../watermark/inn/working.ts';
import { llrsOf } from '../watermark/qim/lattice.ts';
import type { Extraction } from '../watermark/reading.ts';
import { coverage } from '../watermark/sync/placement.ts';
import { clippedLevels, toSigned, type Tone } from './tone.ts';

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

/** 1 for the cells that an honest copy still shows: not beside a cut edge, and not clipped now or when sealed. */
function usableCells({ grid: { size }, placement, working }: Extraction, cells: Cells, tone: Tone): Plane {
  const { x, y, width, height } = placement.frame;
  const framed = Math.max(x, y, 1 - x - width, 1 - y - height) > 0.002;
  const onRim = (cell: number): boolean => [cell % size, Math.floor(cell / size)].some((at) => at % (size - 1) === 0);
  const cut = mapPlane(coverage(size, placement), (present, cell) => Number(present < 0.8 || (framed && onRim(cell))));
  const lost = clippedLevels(tone);
  const unusable = [
    grow(cut, EDGE_REACH),
    clippedCells(working.luma),
    clippedCells(mapPlane(working.luma, (level) => toSigned(tone, level))),
  ];
  return mapPlane(createPlane(size, size), (_, cell) => {
    // A tone change can also clip one colour, which the luma does not show.
    const [column, row] = [cell % size, Math.floor(cell / size)].map((at) =>
      Math.floor((at * cells.white.width) / size),
    );
    const at = row * cells.white.width + column;
    const hidden = cells.white.data[at] * lost.white + cells.black.data[at] * lost.black;
    return Number(hidden < 2 && unusable.every(({ data }) => data[cell] === 0));
  });
}

/** Above 0 for each cell in a damaged place. */
export function damageOf(extraction: Extraction, cells: Cells, tone: Tone): Plane {
  const signs = extraction.decoded?.signs ?? [];
  const usable = usableCells(extraction, cells, tone);
  const readings = llrsOf(extraction.levels, extraction.step);
  const agreement = mapPlane(readings, (reading, cell) => reading * signs[cell] * usable.data[cell]);

  const wrong = agreement.data.filter((value) => value < 0).length / (1 + usable.data.filter(Boolean).length);
  const errors = Math.max(wrong, ERRORS.mild, tone.gain < FADED.gain ? FADED.errors : 0);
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
