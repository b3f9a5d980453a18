/**
 * Undoes what moves all of a thumbnail's cells together: a change of tone, a fraction of a pixel, some sharpening.
 * The sealer keeps cells off the edges of their bins, so the right correction is the one that clears those edges.
 */
import { mapPlane, type Plane } from '../image/pixels.ts';
import { pool } from '../image/pool.ts';
import type { Quantiser } from '../provenance/thumbnail/bins.ts';
import { CELLS, CENTRES_X, CENTRES_Y, LUMA_CELLS, PLANES } from '../provenance/thumbnail/layout.ts';
import { FINE_SIZE, reduce, type Measurement } from '../provenance/thumbnail/measure.ts';
import { range } from '../watermark/code/sequence.ts';

/** In a fainter copy, rounding is as large as the margins, and a forger's detail would outshine the signed picture. */
const [MIN_GAIN, MAX_GAIN] = [0.45, 1.65];
/** A line that moves no grey level by this much is the outline's own rounding. */
const MIN_TONE = 3;
/** In grey levels: how near an edge a cell counts against a correction. */
const NEAR_EDGE = 0.7;
/** Each correction is scanned this many of its units either way, which moves a typical cell by a level or two. */
const REACH = 8;
/** The gain in clearance from which a correction is believed. Chance gives a few. */
const CONVINCING = 4;

export interface Corrected {
  values: Float32Array;
  /** The copy's contrast over the signed one. */
  gain: number;
}

/** The straight line from the copy's luma to the outline's, by least squares over cells that are not clipped. */
function toneLine(fine: Plane, signed: Plane): { slope: number; offset: number } | undefined {
  const seen = pool(fine, signed.width).data;
  const clipped = pool(
    mapPlane(fine, (level) => Number(level < 3 || level > 250)),
    signed.width,
  ).data;
  const cells = range(seen.length).filter((cell) => clipped[cell] < 0.1);
  const mean = (of: (cell: number) => number): number => cells.reduce((sum, cell) => sum + of(cell), 0) / cells.length;
  const [x, y] = [mean((cell) => seen[cell]), mean((cell) => signed.data[cell])];
  const slope = mean((cell) => (seen[cell] - x) * (signed.data[cell] - y)) / mean((cell) => (seen[cell] - x) ** 2);
  const moved = Math.max(...cells.map((cell) => Math.abs(y + slope * (seen[cell] - x) - seen[cell])));
  return moved >= MIN_TONE && slope >= 1 / MAX_GAIN && slope <= 1 / MIN_GAIN
    ? { slope, offset: y - slope * x }
    : undefined;
}

/** How well the cells keep off the edges after moving by `amount` times `slope`. */
function clearance(
  { origins, widths, last }: Quantiser,
  values: Float32Array,
  slope: Float32Array,
  amount: number,
): number {
  let near = 0;
  for (let cell = 0; cell < CELLS; cell++) {
    const position = (values[cell] + amount * slope[cell] - origins[cell]) / widths[cell];
    const edge = Math.floor(position + 0.5);
    const distance = Math.abs(position - edge) * widths[cell];
    if (distance < NEAR_EDGE && edge >= 1 && edge <= last[cell]) near += 1 - distance / NEAR_EDGE;
  }
  return -near;
}

/** How the cells change for one unit of a shift or stretch on each axis, and of sharpening. */
function opticalSlopes({ fine }: Measurement, scale: number): Float32Array[] {
  const derived = (
    of: (data: Float32Array, at: number, left: number, right: number, up: number, down: number) => number,
  ): Float32Array =>
    reduce(
      fine.map((plane) =>
        mapPlane(plane, (_, at) => {
          const x = at % FINE_SIZE;
          const up = at < FINE_SIZE ? at : at - FINE_SIZE;
          const down = at + FINE_SIZE < plane.data.length ? at + FINE_SIZE : at;
          return scale * of(plane.data, at, x > 0 ? at - 1 : at, x < FINE_SIZE - 1 ? at + 1 : at, up, down);
        }),
      ),
    );
  const across = derived((data, _at, left, right) => 0.015 * (data[right] - data[left]));
  const down = derived((data, _at, _left, _right, up, below) => 0.015 * (data[below] - data[up]));
  return [
    across,
    down,
    across.map((slope, cell) => slope + down[cell]),
    derived(
      (data, at, left, right, up, below) => 0.025 * (4 * data[at] - data[left] - data[right] - data[up] - data[below]),
    ),
    across.map((slope, cell) => slope * (2 * CENTRES_X[cell] - 1)),
    down.map((slope, cell) => slope * (2 * CENTRES_Y[cell] - 1)),
  ];
}

/** The same for brightness, contrast about three levels, saturation, and a decoder's bias in Cb and Cr. */
function tonalSlopes(values: Float32Array): Float32Array[] {
  const mean = values.subarray(0, LUMA_CELLS).reduce((sum, value) => sum + value, 0) / LUMA_CELLS;
  const ofLuma = (slope: (value: number) => number): Float32Array =>
    values.map((value, cell) => (cell < LUMA_CELLS ? slope(value) : 0));
  return [
    ofLuma(() => 0.2),
    ...[mean, mean - 60, mean + 60].map((pivot) => ofLuma((value) => (value - pivot) / 400)),
    values.map((value, cell) => (cell < LUMA_CELLS ? 0 : value / 300)),
    ...PLANES.slice(1).map(({ first, size }) => new Float32Array(CELLS).fill(0.15, first, first + size * size)),
  ];
}

function descend(quantiser: Quantiser, start: Float32Array, slopes: Float32Array[]): Float32Array {
  let values = start;
  let best = clearance(quantiser, values, values, 0);
  for (const reach of [REACH, REACH / 4]) {
    for (const slope of slopes) {
      const amounts = range(2 * reach + 1, -reach);
      const scores = amounts.map((amount) => (amount === 0 ? best : clearance(quantiser, values, slope, amount)));
      const score = Math.max(...scores);
      if (score < best + CONVINCING) continue;
      const amount = amounts[scores.indexOf(score)];
      [values, best] = [values.map((value, cell) => value + amount * slope[cell]), score];
    }
  }
  return values;
}

/** The copy's cells after each correction that is worth trying. */
export function* correctionsOf(measured: Measurement, quantiser: Quantiser, outlineLuma: Plane): Generator<Corrected> {
  const { values } = measured;
  const line = toneLine(measured.fine[0], outlineLuma);
  const optical = opticalSlopes(measured, line?.slope ?? 1);
  const fitted = (start: Float32Array): Float32Array => descend(quantiser, start, [...tonalSlopes(start), ...optical]);
  // Some editors scale colour along with brightness, and some leave it.
  for (const saturation of line ? [line.slope, 1] : []) {
    const { slope, offset } = line ?? { slope: 1, offset: 0 };
    const toned = values.map((value, cell) => (cell < LUMA_CELLS ? offset + slope * value : saturation * value));
    yield { values: fitted(toned), gain: 1 / slope };
  }
  const untoned = fitted(values);
  if (untoned !== values) yield { values: untoned, gain: 1 };
}
