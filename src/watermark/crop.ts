/**
 * Tells a picture that a page cropped from one whose edge was covered. Either way the seal stops short of its frame,
 * and other content lies where the rest was. But a page knows nothing of the frame, while a cover ends exactly with it.
 */
import { intersect, WHOLE, type Pixels, type Region } from '../image/pixels.ts';
import { llrsOf } from './qim/lattice.ts';
import type { Extraction } from './reading.ts';
import { edgesOf, linesNear, supportOf, type Line } from './sync/edges.ts';
import { locate } from './sync/placement.ts';

/** Cells from where the seal stops within which the crop's edge is looked for. A harsh edge scrambles five beside it. */
const REACH = { inwards: 2, outwards: 8 };
/** Of lines with this much of the best one's support, the innermost is the picture's edge, and the others its border. */
const AS_GOOD = 0.8;
/** The share of a line that must be an edge: for a crop to end on it, and for it to give a cover away. Texture gives about 0.1. */
const MIN_SUPPORT = { crop: 0.35, cover: 0.4 };
/** In shares of the frame: lines this near its edge are on it. */
const ON_EDGE = 0.003;

/** Where the best run of values starts and ends (Kadane). */
function bestRun(values: number[]): [number, number] {
  let best = { sum: 0, from: 0, to: values.length };
  for (let at = 0, from = 0, sum = 0; at < values.length; at++) {
    if (sum <= 0) [from, sum] = [at, 0];
    sum += values[at];
    if (sum > best.sum) best = { sum, from, to: at + 1 };
  }
  return [best.from, best.to];
}

/** The rectangle of the sealed picture in which cells read as they were written. */
function intactRegion({ grid: { size }, levels, step, decoded }: Extraction): Region {
  const agreement = llrsOf(levels, step).data.map((reading, cell) => reading * (decoded?.signs[cell] ?? 0));
  let [left, right, top, bottom] = [0, size, 0, size];
  for (let round = 0; round < 3; round++) {
    const [columns, rows] = [0, 1].map(() => new Array<number>(size).fill(0));
    agreement.forEach((value, cell) => {
      const [x, y] = [cell % size, Math.floor(cell / size)];
      if (y >= top && y < bottom) columns[x] += value / (bottom - top);
      if (x >= left && x < right) rows[y] += value / (right - left);
    });
    [[left, right], [top, bottom]] = [columns, rows].map((means) => {
      const typical = means.toSorted((a, b) => b - a)[size >> 2];
      return bestRun(means.map((mean) => mean - 0.35 * typical));
    });
  }
  return { x: left / size, y: top / size, width: (right - left) / size, height: (bottom - top) / size };
}

/**
 * The part of the file that an upright, decoded picture was cropped to, if that is less than the file shows of its frame.
 * A side counts as cropped if a straight edge runs where the seal stops, and neither an edge nor the file's border runs
 * where the frame ends.
 */
export function cropOf(pixels: Pixels, extraction: Extraction): Region | undefined {
  const { frame } = extraction.placement;
  const [shown, intact] = [intersect(frame, WHOLE), locate(intactRegion(extraction), extraction.placement)];
  const [[left, right], [top, bottom]] = (['x', 'y'] as const).map((axis) => {
    const [length, along, alongLength] =
      axis === 'x' ? (['width', 'y', 'height'] as const) : (['height', 'x', 'width'] as const);
    const edges = edgesOf(pixels, axis);
    const support = (line: Line): number => supportOf(line, intact[along], intact[along] + intact[alongLength]);
    const near = Math.max(ON_EDGE * frame[length], 1.5 / pixels[length]);
    return [0, 1].map((side) => {
      const [end, shownEnd, stop] = [frame, shown, intact].map((region) => region[axis] + side * region[length]);
      const covered =
        Math.abs(end - side) < near || linesNear(edges, end, near).some((line) => support(line) > MIN_SUPPORT.cover);
      const cell = ((side ? 1 : -1) * frame[length]) / extraction.grid.size;
      const middle = stop + (cell * (REACH.outwards - REACH.inwards)) / 2;
      const lines = linesNear(edges, middle, (Math.abs(cell) * (REACH.outwards + REACH.inwards)) / 2).filter(
        ({ at }) => Math.sign(cell) * (shownEnd - at) > near,
      );
      const least = Math.max(MIN_SUPPORT.crop, AS_GOOD * Math.max(...lines.map(support)));
      const line = (side ? lines : lines.toReversed()).find((own) => support(own) >= least);
      return line && !covered ? line.at : shownEnd;
    });
  });
  const crop = { x: left, y: top, width: right - left, height: bottom - top };
  return crop.width > 0 && crop.height > 0 && crop.width * crop.height < shown.width * shown.height - 1e-9
    ? crop
    : undefined;
}
