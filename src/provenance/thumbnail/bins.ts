/** The thumbnail's quantiser: the bins that each cell's values fall in. docs/format.md specifies it. */
import type { Plane } from '../../image/pixels.ts';
import { sequence } from '../../watermark/code/sequence.ts';
import { CELLS, LUMA_CELLS, sampleUnder } from './layout.ts';

/** The width of a bin in grey levels. For luma it is what eight classes of texture add to `FLAT_WIDTH`. */
export interface BinWidths {
  luma: number;
  colour: number;
}

const FLAT_WIDTH = 7;
/** No edge of a bin lies this near black or white, where pixels cannot be moved away from it. */
const CLEARANCE = 4;
/** Edges are shifted at random, so that a flat area does not sit on one everywhere. Grey stays well inside its bin. */
const DITHER = { luma: 1, colour: 0.3 };

/** By cell: bin `b` spans from `origin + b * width`, except that the first and the last have no outer edge. */
export interface Quantiser {
  origins: Float64Array;
  widths: Float64Array;
  last: Uint8Array;
}

/** What a verifier knows of a thumbnail before it is recovered. */
export interface Codebook {
  quantiser: Quantiser;
  /** The correction of the syndrome. */
  carried: Uint8Array;
}

/** A thumbnail: each cell's bin. */
export interface SignedBins extends Codebook {
  bins: Uint8Array;
}

/** `texture` is the outline's, so both it and `widths` are signed. */
export function quantiserOf(widths: BinWidths, texture: Plane): Quantiser {
  const next = sequence(3);
  const quantiser = { origins: new Float64Array(CELLS), widths: new Float64Array(CELLS), last: new Uint8Array(CELLS) };
  for (let cell = 0; cell < CELLS; cell++) {
    const isLuma = cell < LUMA_CELLS;
    const width = isLuma ? FLAT_WIDTH + (widths.luma * sampleUnder(texture, cell)) / 8 : widths.colour;
    const origin = isLuma
      ? CLEARANCE + (DITHER.luma * next() - 1) * width
      : (DITHER.colour * (next() - 0.5) - 0.5 - Math.ceil(128 / width)) * width;
    quantiser.origins[cell] = origin;
    quantiser.widths[cell] = width;
    quantiser.last[cell] = Math.floor(((isLuma ? 255 - CLEARANCE : 128) - origin) / width);
  }
  return quantiser;
}

export function quantise({ origins, widths, last }: Quantiser, values: Float32Array): Uint8Array {
  const bins = new Uint8Array(CELLS);
  for (let cell = 0; cell < CELLS; cell++) {
    bins[cell] = Math.max(0, Math.min(last[cell], Math.floor((values[cell] - origins[cell]) / widths[cell])));
  }
  return bins;
}

export function lowerEdge({ origins, widths }: Quantiser, cell: number, bin: number): number {
  return bin === 0 ? -Infinity : origins[cell] + bin * widths[cell];
}

export function upperEdge({ origins, widths, last }: Quantiser, cell: number, bin: number): number {
  return bin === last[cell] ? Infinity : origins[cell] + (bin + 1) * widths[cell];
}

export function centreOf({ origins, widths }: Quantiser, cell: number, bin: number): number {
  return origins[cell] + (bin + 0.5) * widths[cell];
}

/** A cell in a neighbouring bin. */
export interface Move {
  cell: number;
  bin: number;
}

/** The `count` cheapest moves, in order. `costOf` is given the distance to the edge that the move crosses. */
export function cheapestMoves(
  quantiser: Quantiser,
  values: Float32Array,
  bins: Uint8Array,
  count: number,
  costOf: (cell: number, distance: number) => number,
): (Move & { cost: number })[] {
  const moves: (Move & { cost: number })[] = [];
  for (let cell = 0; cell < CELLS; cell++) {
    const down = values[cell] - lowerEdge(quantiser, cell, bins[cell]);
    const up = upperEdge(quantiser, cell, bins[cell]) - values[cell];
    moves.push({ cell, bin: bins[cell] + (up < down ? 1 : -1), cost: costOf(cell, Math.min(up, down)) });
  }
  return moves.sort((a, b) => a.cost - b.cost).slice(0, count);
}
