/** The areas of a file that are worth searching for a picture: rectangles between edges, and windows for where edges fail. */
import { shareIn } from '../../image/cut.ts';
import type { Pixels, Plane, Region } from '../../image/pixels.ts';
import { range } from '../code/sequence.ts';
import { edgesOf, longLines, supportOf, type Line } from './edges.ts';

/** A tenth of the file, with some to spare. */
const MIN_AREA = 0.06;
/** In pixels: a cell needs one, and more to be read. */
const MIN_SIDE = 128;
const MAX_ELONGATION = 4;
const LINES = 18;
/** The share of each side of a rectangle, and of all sides on average, that must be an edge. */
const MIN_SUPPORT = { side: 0.25, mean: 0.55 };
/** What the file's own border counts as. */
const BORDER_SUPPORT = 0.8;
/** A line through a rectangle with more support than this may part two pictures, and lowers its rank. */
const PARTING = { support: 0.6, penalty: 0.7 };
/** Rectangles that share this much of both are searched once. */
const SAME = 0.9;
/** A mixed second difference under this many grey levels is a page's plain ground. A seal alone gives ten times that. */
const FLAT = 0.05;
/** The share of a rectangle, and of a window, that must not be plain ground. */
const MIN_FILLED = { rectangle: 0.55, window: 0.45 };
/** Sides of the square windows, in sides of a square of the file's area. A picture may be 0.6 to 1.7 windows a side. */
const WINDOW_SIDES = [0.62, 0.38];

/** The share of a region that is not plain ground. */
export type Filling = (region: Region) => number;

/** `luma` is the whole file, shrunk. */
export function fillingOf({ width, height, data }: Plane): Filling {
  const sums = new Int32Array(width * height);
  for (let y = 1; y < height; y++) {
    for (let x = 1, at = y * width + 1, row = 0; x < width; x++, at++) {
      if (Math.abs(data[at] - data[at - 1] - data[at - width] + data[at - width - 1]) > FLAT) row++;
      sums[at] = sums[at - width] + row;
    }
  }
  return (region) => {
    const [left, right] = [region.x, region.x + region.width].map((x) => Math.round(x * (width - 1)));
    const [top, bottom] = [region.y, region.y + region.height].map((y) => Math.round(y * (height - 1)) * width);
    const count = sums[bottom + right] - sums[bottom + left] - sums[top + right] + sums[top + left];
    return (count * width) / Math.max(1, (right - left) * (bottom - top));
  };
}

/** Every two lines that are `least` apart, with those between them. The file's borders are `undefined`. */
function spansOf(lines: Line[], least: number): { from: number; to: number; sides: Line[]; between: Line[] }[] {
  const places = [0, ...lines.map(({ at }) => at), 1];
  return places.flatMap((from, first) =>
    places.flatMap((to, last) => {
      if (to - from < least) return [];
      const sides = [lines[first - 1], lines[last - 1]].filter(Boolean);
      const between = lines
        .slice(first, last - 1)
        .filter(({ at }) => Math.min(at - from, to - at) > 0.03 * (to - from));
      return [{ from, to, sides, between }];
    }),
  );
}

/** The rectangles that edges enclose, the most like a picture first. */
export function rectanglesIn(pixels: Pixels, filled: Filling, count: number): Region[] {
  const { width, height } = pixels;
  const shortest = Math.max(MIN_SIDE, Math.sqrt((MIN_AREA * width * height) / 2));
  const columns = spansOf(longLines(edgesOf(pixels, 'x'), LINES, (0.4 * shortest) / height), shortest / width);
  const rows = spansOf(longLines(edgesOf(pixels, 'y'), LINES, (0.4 * shortest) / width), shortest / height);
  const ranked: { region: Region; rank: number }[] = [];
  for (const across of columns) {
    for (const down of rows) {
      const region = { x: across.from, y: down.from, width: across.to - across.from, height: down.to - down.from };
      const elongation = (region.width * width) / (region.height * height);
      if (region.width * region.height < MIN_AREA || Math.max(elongation, 1 / elongation) > MAX_ELONGATION) continue;
      const supports = (lines: 'sides' | 'between'): number[] => [
        ...across[lines].map((line) => supportOf(line, down.from, down.to)),
        ...down[lines].map((line) => supportOf(line, across.from, across.to)),
      ];
      const sides = supports('sides');
      if (sides.length === 0 || Math.min(...sides) < MIN_SUPPORT.side) continue;
      const total = sides.reduce((sum, support) => sum + support);
      if (total < MIN_SUPPORT.mean * sides.length || filled(region) < MIN_FILLED.rectangle) continue;
      const parted = supports('between').some((support) => support > PARTING.support);
      const support = (total + (4 - sides.length) * BORDER_SUPPORT) / 4;
      ranked.push({ region, rank: support * filled(region) * (parted ? PARTING.penalty : 1) });
    }
  }
  const kept: Region[] = [];
  for (const { region } of ranked.sort((a, b) => b.rank - a.rank)) {
    if (kept.length === count) break;
    if (kept.every((other) => Math.min(shareIn(region, other), shareIn(other, region)) < SAME)) kept.push(region);
  }
  return kept;
}

/** Squares that overlap by half or more, the fullest first. */
export function windowsIn({ width, height }: Pixels, filled: Filling): Region[] {
  const windows = WINDOW_SIDES.flatMap((share) => {
    const side = Math.min(width, height, share * Math.sqrt(width * height));
    const [columns, rows] = [side / width, side / height].map((length) => {
      const strides = Math.ceil((1 - length) / (0.6 * length) - 1e-9);
      return range(strides + 1).map((index) => (index * (1 - length)) / Math.max(1, strides));
    });
    if (side < MIN_SIDE) return [];
    return rows.flatMap((y) => columns.map((x) => ({ x, y, width: side / width, height: side / height })));
  });
  return windows.filter((window) => filled(window) > MIN_FILLED.window).sort((a, b) => filled(b) - filled(a));
}
