/** The long horizontal and vertical edges in a file, along which pictures are laid into pages. */
import type { Pixels } from '../../image/pixels.ts';

/** Lines are sampled at this many points. */
const POINTS = 256;
/** In a larger file, edges are looked for at every second pixel, and so on. */
const MAX_POSITIONS = 2600;
/**
 * A step is an edge if it exceeds this many grey levels, plus these multiples of the steps two and three pixels away on
 * its smoother and its rougher side.
 */
const STEP = { floor: 1.5, smoother: 2, rougher: 0.6 };
/** A stretch of a line counts for it where more than this share of the points are edges. Texture gives about 0.1. */
const RUN_SHARE = 0.45;

/** Points that are followed across the file together. Their rows must all stay in the processor's cache. */
const BUNDLE = 32;

/** The edges that cross one axis. */
export interface Edges {
  /** Pixels along the axis, and between the positions that were looked at. */
  side: number;
  pitch: number;
  /** By position * POINTS + point: whether the pixel there differs sharply from the one before it. */
  marks: Uint8Array;
}

export interface Line {
  /** In shares of the axis that it crosses. */
  at: number;
  /** How many points before each are edges. */
  counts: Uint16Array;
}

/** Vertical edges cross the axis `x`. */
export function edgesOf({ width, height, data }: Pixels, axis: 'x' | 'y'): Edges {
  const [side, length, stride, along] = axis === 'x' ? [width, height, 4, 4 * width] : [height, width, 4 * width, 4];
  const pitch = Math.ceil(side / MAX_POSITIONS);
  const positions = Math.floor(side / pitch);
  const starts = Int32Array.from(
    { length: POINTS },
    (_, point) => along * Math.floor(((point + 0.5) * length) / POINTS),
  );
  const [steps, before] = [new Int16Array(positions * POINTS), new Int16Array(POINTS)];
  const bundle = axis === 'x' ? BUNDLE : POINTS;
  for (let first = 0; first < POINTS; first += bundle) {
    for (let position = 0; position < positions; position++) {
      for (let point = first, line = position * pitch * stride; point < first + bundle; point++) {
        const at = line + starts[point];
        const level = data[at] + 2 * data[at + 1] + data[at + 2];
        if (position > 0) steps[position * POINTS + point] = Math.abs(level - before[point]);
        before[point] = level;
      }
    }
  }
  const marks = new Uint8Array(steps.length);
  for (let at = 3 * POINTS; at < steps.length - 3 * POINTS; at++) {
    const step = steps[at] - 4 * STEP.floor;
    if (step <= 0) continue;
    const near = steps[at - 2 * POINTS] + steps[at - 3 * POINTS];
    const far = steps[at + 2 * POINTS] + steps[at + 3 * POINTS];
    const limit = near < far ? STEP.smoother * near + STEP.rougher * far : STEP.smoother * far + STEP.rougher * near;
    if (2 * step > limit) marks[at] = 1;
  }
  return { side, pitch, marks };
}

function lineAt({ side, pitch, marks }: Edges, position: number): Line {
  const counts = new Uint16Array(POINTS + 1);
  for (let point = 0; point < POINTS; point++) counts[point + 1] = counts[point] + marks[position * POINTS + point];
  return { at: (position * pitch - (pitch - 1) / 2) / side, counts };
}

/** The share of a line between two shares of its length that is an edge. */
export function supportOf({ counts }: Line, from: number, to: number): number {
  const first = Math.max(0, Math.round(from * POINTS));
  const last = Math.min(POINTS, Math.round(to * POINTS));
  return last > first ? (counts[last] - counts[first]) / (last - first) : 0;
}

/** Up to `count` lines with the best stretches of edge, in their order along the axis. `least` is in shares of a line. */
export function longLines(edges: Edges, count: number, least: number): Line[] {
  const { marks } = edges;
  const runs: { position: number; best: number }[] = [];
  for (let position = 0; position < marks.length / POINTS; position++) {
    let best = 0;
    for (let at = position * POINTS, end = at + POINTS, run = 0; at < end; at++) {
      run += marks[at] - RUN_SHARE;
      if (run < 0) run = 0;
      else if (run > best) best = run;
    }
    if (best > least * POINTS * (1 - RUN_SHARE)) runs.push({ position, best });
  }
  const kept: number[] = [];
  for (const { position } of runs.sort((a, b) => b.best - a.best)) {
    if (kept.length < count && kept.every((other) => Math.abs(other - position) > 3)) kept.push(position);
  }
  return kept.sort((a, b) => a - b).map((position) => lineAt(edges, position));
}

/** The lines within `reach` of `at`, both in shares of the axis. */
export function linesNear(edges: Edges, at: number, reach: number): Line[] {
  const positions = edges.marks.length / POINTS;
  const first = Math.max(0, Math.floor((at - reach) * positions));
  const last = Math.min(positions - 1, Math.ceil((at + reach) * positions));
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => lineAt(edges, first + index));
}
