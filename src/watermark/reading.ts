/** One attempt to read a seal: the network's levels at a placement, and what decodes from them. */
import { outside, productOf } from '../image/arithmetic.ts';
import { grow } from '../image/blur.ts';
import { mapPlane, type Plane } from '../image/pixels.ts';
import { decodeGrid, encodeGrid, type Grid } from './code/grid.ts';
import { decodeIntact, decodePattern, DENSE_QR, encodePattern, type Pattern } from './code/qr.ts';
import { readLevels } from './inn/levels.ts';
import type { Network } from './inn/network.ts';
import { clippedCells, corrected, workingPicture, type Working } from './inn/working.ts';
import { calibratedLlrs } from './qim/confidence.ts';
import { findStep, knownStep, llrsOf, refineStep } from './qim/lattice.ts';
import { coverage } from './sync/placement.ts';
import type { View } from './view.ts';

/** Pilot score from which a picture shows traces of a seal. By chance: under one in a million searches. */
export const TRACE_SCORE = 6;
/** The QR's own correction mends some 1% of modules, so a turbo decoder that is further off has failed. */
const MAX_DISAGREEMENT = 0.03;
/** A codec shrinks faint levels, and the step that is found with them. */
const STEP_FACTORS = [1, 1.04, 1.08, 1.13, 1.19];
/** A cell with less than this present is erased. */
const MIN_COVERAGE = 0.7;
/** Cells that a cut edge disturbs. */
const CUT_REACH = 2;

export type { View };

export interface Extraction extends View {
  working: Working;
  levels: Plane;
  step: number;
  /** The pilots' score. */
  score: number;
  /** Absent if there are no traces, or if they could not be read. */
  decoded?: { pattern: Pattern; payload: Uint8Array; signs: Int8Array };
}

export async function levelsIn(network: Network, view: View): Promise<{ working: Working; levels: Plane }> {
  const working = workingPicture(view.luma, view.placement, view.grid.size);
  const present = outside(coverage(view.grid.size, view.placement), -Infinity, MIN_COVERAGE);
  const { levels } = await readLevels(network, corrected(working, view.placement, view));
  return { working, levels: productOf(levels, present) };
}

/** The pattern as it was embedded: the payload's own QR, unless another encoder made a different one of it. */
function asEmbedded(read: Pattern, payload: Uint8Array): Pattern {
  if (payload.length > DENSE_QR.capacity) return read;
  const own = encodePattern(payload);
  const differences = own.modules.reduce((count, dark, module) => count + Number(dark !== read.modules[module]), 0);
  return own.size === read.size && differences < own.modules.length / 20 ? own : read;
}

function decode(grid: Grid, llrs: Plane, calibrated: boolean): Extraction['decoded'] {
  const { pattern: read, disagreement, errors } = decodeGrid(grid, llrs.data, calibrated);
  if (disagreement > MAX_DISAGREEMENT) return undefined;
  const intact = decodeIntact(read);
  const payload = intact ?? (errors > MAX_DISAGREEMENT ? undefined : decodePattern(read));
  if (!payload) return undefined;
  const pattern = intact ? read : asEmbedded(read, payload);
  return { pattern, payload, signs: encodeGrid(grid, pattern) };
}

/** What to decode, the likeliest and cheapest first: ratios, the step that gave them, and whether they are calibrated. */
function* attempts(
  { grid, placement, working, levels }: Extraction,
  step: number,
): Generator<[Plane, number, boolean]> {
  yield [llrsOf(levels, step), step, false];
  const clipped = clippedCells(working.luma).data;
  const missing = mapPlane(coverage(grid.size, placement), (present) => Number(present < 0.95));
  const doubtful = mapPlane(grow(missing, CUT_REACH), (cut, cell) => cut + clipped[cell]);
  for (const factor of STEP_FACTORS) {
    yield [calibratedLlrs(levels, step * factor, grid, doubtful), step * factor, true];
  }
  if (clipped.includes(1))
    yield [mapPlane(llrsOf(levels, step), (llr, cell) => llr * (1 - clipped[cell])), step, false];
}

/** `known` is what an earlier view of the same seal decoded to. */
export async function readView(network: Network, view: View, known?: Extraction['decoded']): Promise<Extraction> {
  const { working, levels } = await levelsIn(network, view);
  const found = { ...view, working, levels, ...findStep(levels, view.grid), decoded: known };
  if (found.score < TRACE_SCORE) return found;
  const likeliest = refineStep(levels, found.step);
  for (const [llrs, step, calibrated] of attempts(found, likeliest)) {
    const decoded = known ?? decode(view.grid, llrs, calibrated);
    if (decoded) return { ...found, decoded, step: knownStep(levels, step, decoded.signs) };
  }
  return { ...found, step: likeliest };
}
