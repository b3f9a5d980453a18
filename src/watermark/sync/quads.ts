/** The four-sided figures in a file that are not upright: a tilted picture, or a screen that was photographed. */
import type { Plane } from '../../image/pixels.ts';
import { range } from '../code/sequence.ts';
import { ontoQuad, uprightRegion, type Homography } from './homography.ts';
import { areaOf, type Point } from './polygon.ts';

/** In grey levels over two samples. */
const MIN_GRADIENT = 6;
/** Directions of the Hough transform in half a turn, and to how many on each side of its own an edge gives its vote. */
const [DIRECTIONS, SPREAD] = [180, 3];
const LINES = 14;
/** An edge lies on a line within this many samples, and if the sine of the angle between them is under the second. */
const ON_LINE = { distance: 1.5, sine: 0.3 };
/** Sines of the angle between opposite sides, at most, and between neighbouring sides, at least. */
const [PARALLEL, SQUARE] = [0.4, 0.8];
const MIN_AREA = 0.08;
/** How far a corner may lie outside the file, in shares of it. */
const MAX_OVERHANG = 0.15;
/** A figure whose corners are nearer to square than this share of its sides is searched as a rectangle. */
const TILTED = 0.003;
/** The share of each side of a figure, and of all sides on average, that must be an edge. */
const MIN_SUPPORT = { side: 0.3, mean: 0.6 };

/** The power of its area by which a figure is ranked, beside its support: lines within a picture enclose smaller ones. */
const SIZE_WEIGHT = 0.25;

/** The points where x cos + y sin is `offset`. */
interface Line {
  cos: number;
  sin: number;
  offset: number;
}

/** A point of an edge, and the unit normal there. */
interface Edgel {
  x: number;
  y: number;
  cos: number;
  sin: number;
}

/** Where the gradient is steepest across an edge, to a fraction of a sample. */
function edgelsOf({ width, height, data }: Plane): Edgel[] {
  const [across, down, steepness] = [0, 1, 2].map(() => new Float32Array(data.length));
  for (let at = width + 1; at < data.length - width - 1; at++) {
    const falling = data[at + width + 1] - data[at - width - 1];
    const rising = data[at - width + 1] - data[at + width - 1];
    across[at] = (falling + rising + 2 * (data[at + 1] - data[at - 1])) / 4;
    down[at] = (falling - rising + 2 * (data[at + width] - data[at - width])) / 4;
    steepness[at] = Math.sqrt(across[at] * across[at] + down[at] * down[at]);
  }
  const edgels: Edgel[] = [];
  for (let y = 2; y < height - 2; y++) {
    for (let x = 2, at = y * width + 2; x < width - 2; x++, at++) {
      const own = steepness[at];
      if (own < MIN_GRADIENT) continue;
      const sideways = Math.abs(across[at]) > Math.abs(down[at]);
      const before = steepness[sideways ? at - 1 : at - width];
      const after = steepness[sideways ? at + 1 : at + width];
      if (own <= before || own < after) continue;
      const shift = (after - before) / (2 * (2 * own - before - after));
      edgels.push({
        x: x + 0.5 + (sideways ? shift : 0),
        y: y + 0.5 + (sideways ? 0 : shift),
        cos: across[at] / own,
        sin: down[at] / own,
      });
    }
  }
  return edgels;
}

function sineBetween(a: Omit<Line, 'offset'>, b: Omit<Line, 'offset'>): number {
  return Math.abs(a.cos * b.sin - a.sin * b.cos);
}

function edgelsOn({ cos, sin, offset }: Line, edgels: Edgel[]): Edgel[] {
  const own: Edgel[] = [];
  for (const edgel of edgels) {
    if (Math.abs(edgel.x * cos + edgel.y * sin - offset) >= ON_LINE.distance) continue;
    if (Math.abs(cos * edgel.sin - sin * edgel.cos) < ON_LINE.sine) own.push(edgel);
  }
  return own;
}

/** By total least squares. */
function lineThrough(edgels: Edgel[]): Line {
  const mean = (of: (edgel: Edgel) => number): number =>
    edgels.reduce((sum, edgel) => sum + of(edgel), 0) / edgels.length;
  const [x, y] = [mean((edgel) => edgel.x), mean((edgel) => edgel.y)];
  const along =
    Math.atan2(
      mean((e) => 2 * (e.x - x) * (e.y - y)),
      mean((e) => (e.x - x) ** 2 - (e.y - y) ** 2),
    ) / 2;
  const [cos, sin] = [-Math.sin(along), Math.cos(along)];
  return { cos, sin, offset: x * cos + y * sin };
}

const [COSINES, SINES] = [Math.cos, Math.sin].map((of) =>
  Float64Array.from(range(DIRECTIONS), (at) => of((Math.PI * at) / DIRECTIONS)),
);

/** The lines with the most edge on them, each with its edgels. `reach` is the plane's diagonal. */
function straightLines(edgels: Edgel[], reach: number, least: number): [Line, Edgel[]][] {
  const votes = new Uint16Array(DIRECTIONS * reach);
  for (const { x, y, cos, sin } of edgels) {
    const own = Math.round((Math.atan2(sin, cos) * DIRECTIONS) / Math.PI) + 2 * DIRECTIONS;
    for (let near = own - SPREAD; near <= own + SPREAD; near++) {
      const direction = near % DIRECTIONS;
      votes[direction * reach + ((x * COSINES[direction] + y * SINES[direction] + reach) >> 1)]++;
    }
  }
  const peaks: number[] = [];
  const around = [-2, -1, 0, 1, 2].flatMap((turn) => [-2, -1, 0, 1, 2].map((shift) => turn * reach + shift));
  for (let at = 0; at < votes.length; at++) {
    if (votes[at] >= least && !around.some((step) => votes[at + step] > votes[at])) peaks.push(at);
  }

  const lines: [Line, Edgel[]][] = [];
  const taken = new Set<Edgel>();
  for (const at of peaks.sort((a, b) => votes[b] - votes[a]).slice(0, 3 * LINES)) {
    const direction = Math.floor(at / reach);
    const rough = edgelsOn(
      { cos: COSINES[direction], sin: SINES[direction], offset: 2 * (at % reach) + 1 - reach },
      edgels,
    );
    if (rough.filter((edgel) => !taken.has(edgel)).length < Math.max(least, rough.length / 2)) continue;
    const own = edgelsOn(lineThrough(rough), edgels);
    for (const edgel of own) taken.add(edgel);
    if (lines.push([lineThrough(own), own]) === LINES) break;
  }
  return lines;
}

function crossing(a: Line, b: Line): Point {
  const sine = a.cos * b.sin - a.sin * b.cos;
  return [(a.offset * b.sin - b.offset * a.sin) / sine, (a.cos * b.offset - b.cos * a.offset) / sine];
}

/** The share of the stretch between two points that has edgels, of which a straight edge has one a row or column. */
function supportOf(edgels: Edgel[], from: Point, to: Point): number {
  const axis = Math.abs(to[0] - from[0]) > Math.abs(to[1] - from[1]) ? 0 : 1;
  const [low, high] = [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])];
  const count = edgels.reduce((sum, { x, y }) => sum + Number((axis ? y : x) > low && (axis ? y : x) < high), 0);
  return Math.min(1, count / (high - low));
}

/** Clockwise, from the corner at which the side that points most nearly right starts. */
function inReadingOrder(corners: Point[]): Point[] {
  const [a, b, c] = corners;
  const ring = (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0]) ? corners : corners.toReversed();
  const bearings = ring.map(([x, y], at) => Math.abs(Math.atan2(ring[(at + 1) % 4][1] - y, ring[(at + 1) % 4][0] - x)));
  const first = bearings.indexOf(Math.min(...bearings));
  return range(4, first).map((at) => ring[at % 4]);
}

/** Maps onto the best `count` figures, in shares of the file. `luma` is the file with its proportions kept, a few hundred samples long. */
export function quadsIn(luma: Plane, count: number): Homography[] {
  const { width, height } = luma;
  const shortest = Math.sqrt(MIN_AREA * width * height) / 2;
  const lines = straightLines(edgelsOf(luma), Math.ceil(Math.hypot(width, height)), shortest / 2);
  const isNearFile = ([x, y]: Point): boolean =>
    Math.max(Math.abs(x / width - 0.5), Math.abs(y / height - 0.5)) < 0.5 + MAX_OVERHANG;
  const opposites = lines.flatMap((one, at) =>
    lines
      .slice(0, at)
      .filter(([other]) => sineBetween(one[0], other) < PARALLEL)
      .map((other) => [one, other]),
  );
  const figures = opposites.flatMap(([a, c], at) =>
    opposites.slice(0, at).flatMap(([b, d]) => {
      const sides = [a, b, c, d];
      if (sides.some(([line], side) => sineBetween(line, sides[(side + 1) % 4][0]) < SQUARE)) return [];
      const corners = sides.map(([line], side) => crossing(line, sides[(side + 3) % 4][0]));
      if (areaOf(corners) < MIN_AREA * width * height || !corners.every(isNearFile)) return [];
      const supports = sides.map(([, edgels], side) => supportOf(edgels, corners[side], corners[(side + 1) % 4]));
      const support = supports.reduce((sum, own) => sum + own) / 4;
      if (Math.min(...supports) < MIN_SUPPORT.side || support < MIN_SUPPORT.mean) return [];
      const toFile = ontoQuad(inReadingOrder(corners).map(([x, y]) => [x / width, y / height]));
      return uprightRegion(toFile, TILTED) ? [] : [{ toFile, rank: support * areaOf(corners) ** SIZE_WEIGHT }];
    }),
  );
  return figures
    .sort((a, b) => b.rank - a.rank)
    .slice(0, count)
    .map(({ toFile }) => toFile);
}
