/**
 * The grid of cells that covers a sealed picture: the QR in the middle, and around it pilots and the
 * parity of a turbo code over the QR's modules. Every cell is whitened, so no QR shape reaches the pixels.
 */
import { MetasealError } from '../../errors.ts';
import { DENSE_QR, fixedModules, STANDARD_QR, type Pattern, type QrKind } from './qr.ts';
import { range, sequence, shuffled } from './sequence.ts';
import { STREAMS, turboDecode, turboEncode, type TurboResult } from './turbo.ts';

/** One in this many cells outside the QR is a pilot. */
const PILOT_SPACING = 9;
/** Beyond this, no more pictures decoded in trials. */
const MAX_ROUNDS = 16;

export interface Grid {
  /** Cells a side. */
  size: number;
  qr: QrKind;
  /** The cell of each QR module. */
  moduleCells: Int32Array;
  /** The modules that make up the turbo code's message. */
  dataModules: Int32Array;
  interleaver: Int32Array;
  /** By cell: the bit of the codeword that it carries, or -1 for a pilot or a fixed module. */
  bitOf: Int32Array;
  /** By cell: the sign that stands for a 1. For a cell that carries no bit, the sign that it always has. */
  signs: Int8Array;
  /** The cells that carry no bit. */
  pilots: Int32Array;
  fixed: Int8Array;
}

function layOut(qr: QrKind, size: number): Grid {
  const next = sequence(size);
  const corner = Math.floor((size - qr.size) / 2);
  const fixed = fixedModules(qr);
  const moduleCells = new Int32Array(fixed.length);
  const inQr = new Uint8Array(size * size);
  const dataModules = new Int32Array(range(fixed.length).filter((module) => fixed[module] < 0));
  const length = dataModules.length;

  const signs = new Int8Array(size * size);
  for (let cell = 0; cell < signs.length; cell++) signs[cell] = next() < 0.5 ? -1 : 1;
  for (let module = 0; module < fixed.length; module++) {
    const cell = (moduleCells[module] = (corner + Math.floor(module / qr.size)) * size + corner + (module % qr.size));
    inQr[cell] = 1;
    if (fixed[module] === 0) signs[cell] *= -1;
  }
  const interleaver = shuffled(range(length), next);
  const parity = new Int32Array(4 * length);
  parity.set(shuffled(range(2 * length, length), next));
  parity.set(shuffled(range(2 * length, 3 * length), next), 2 * length);
  const cells = range(size * size);
  const around = shuffled(
    cells.filter((cell) => !inQr[cell]),
    next,
  );

  const bitOf = new Int32Array(size * size).fill(-1);
  for (let bit = 0; bit < length; bit++) bitOf[moduleCells[dataModules[bit]]] = bit;
  const carriers = around.subarray(Math.floor(around.length / PILOT_SPACING));
  for (let index = 0; index < carriers.length; index++) bitOf[carriers[index]] = parity[index];
  const pilots = new Int32Array(cells.filter((cell) => bitOf[cell] < 0));
  return { size, qr, moduleCells, dataModules, interleaver, bitOf, signs, pilots, fixed };
}

const GRID_SIZES = new Map<QrKind, number>([
  [STANDARD_QR, 96],
  [DENSE_QR, 144],
]);
const grids = new Map<number, Grid>();

/** The grid for a QR of this many modules a side. */
export function gridFor(modules: number): Grid {
  const known = [...GRID_SIZES].find(([qr]) => qr.size === modules);
  if (!known) throw new MetasealError('pattern-size', `A seal holds a 53x53 or 85x85 QR, not ${modules}x${modules}.`);
  const grid = grids.get(modules) ?? layOut(...known);
  grids.set(modules, grid);
  return grid;
}

/** The sign, 1 or -1, of every cell. */
export function encodeGrid(grid: Grid, { modules }: Pattern): Int8Array {
  const { dataModules, bitOf } = grid;
  const message = new Uint8Array(dataModules.length);
  for (let bit = 0; bit < message.length; bit++) message[bit] = modules[dataModules[bit]];
  const codeword = turboEncode(message, grid.interleaver);
  const signs = grid.signs.slice();
  for (let cell = 0; cell < signs.length; cell++) if (bitOf[cell] >= 0 && !codeword[bitOf[cell]]) signs[cell] *= -1;
  return signs;
}

/** The likeliest pattern, from each cell's log-likelihood ratio, which is above 0 for a positive sign. */
export function decodeGrid(
  grid: Grid,
  llrs: Float32Array,
  calibrated = false,
): { pattern: Pattern } & Omit<TurboResult, 'message'> {
  const { dataModules, bitOf, signs } = grid;
  const soft = new Float32Array(STREAMS * dataModules.length);
  for (let cell = 0; cell < bitOf.length; cell++) if (bitOf[cell] >= 0) soft[bitOf[cell]] = llrs[cell] * signs[cell];
  const { message, ...doubts } = turboDecode(soft, grid.interleaver, MAX_ROUNDS, calibrated);
  const modules = new Uint8Array(grid.fixed);
  for (let bit = 0; bit < message.length; bit++) modules[dataModules[bit]] = message[bit];
  return { pattern: { size: grid.qr.size, modules }, ...doubts };
}

/** The QR before any correction, from readings between -1 and 1: 0 is dark, and mid-grey is doubt. */
export function shadesOf(grid: Grid, readings: Float32Array): Uint8Array {
  return Uint8Array.from(grid.moduleCells, (cell, module) => {
    const dark = readings[cell] * grid.signs[cell] * (grid.fixed[module] === 0 ? -1 : 1);
    return Math.round(127.5 * (1 - dark));
  });
}
