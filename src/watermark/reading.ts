/** One attempt to read a seal: the network's levels at a placement, and what decodes from them. */
import type { Channel } from '../image/channel.ts';
import { mapPlane, type Plane } from '../image/pixels.ts';
import { decodeGrid, encodeGrid, type Grid } from './code/grid.ts';
import { decodePattern, DENSE_QR, encodePattern, type Pattern } from './code/qr.ts';
import { readLevels } from './inn/levels.ts';
import type { Network } from './inn/network.ts';
import { clippedCells, sharpened, workingPicture, type Working } from './inn/working.ts';
import { findStep, knownStep, llrsOf, refineStep } from './qim/lattice.ts';
import { coverage, type Placement } from './sync/placement.ts';

/** Pilot score from which a picture shows traces of a seal. By chance: under one in a million searches. */
export const TRACE_SCORE = 6;
/** The QR's own correction mends some 1% of modules, so a turbo decoder that is further off has failed. */
const MAX_DISAGREEMENT = 0.03;
/** A codec shrinks faint levels, and the step that is found with them. */
const LARGER_STEPS = [1.04, 1.08, 1.13, 1.19];
/** A cell with less than this present is erased. */
const MIN_COVERAGE = 0.7;

/** How a picture is looked at. */
export interface View {
  luma: Channel;
  grid: Grid;
  placement: Placement;
  /** How much blur is undone. */
  sharpening: number;
}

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
  const present = coverage(view.grid.size, view.placement).data;
  const { levels } = await readLevels(network, view.sharpening === 0 ? working : sharpened(working, view.sharpening));
  return { working, levels: mapPlane(levels, (level, cell) => (present[cell] < MIN_COVERAGE ? 0 : level)) };
}

/** The pattern as it was embedded: the payload's own QR, unless another encoder made a different one of it. */
function corrected(read: Pattern, payload: Uint8Array): Pattern {
  if (payload.length > DENSE_QR.capacity) return read;
  const own = encodePattern(payload);
  const differences = own.modules.reduce((count, dark, module) => count + Number(dark !== read.modules[module]), 0);
  return own.size === read.size && differences < own.modules.length / 20 ? own : read;
}

function decode(grid: Grid, levels: Plane, step: number): Extraction['decoded'] {
  const { pattern: read, disagreement } = decodeGrid(grid, llrsOf(levels, step).data);
  const payload = disagreement <= MAX_DISAGREEMENT ? decodePattern(read) : undefined;
  if (!payload) return undefined;
  const pattern = corrected(read, payload);
  return { pattern, payload, signs: encodeGrid(grid, pattern) };
}

/** Levels and steps to decode with, the likeliest first. */
function* attempts(working: Working, levels: Plane, step: number): Generator<[Plane, number]> {
  yield [levels, step];
  const clipped = clippedCells(working.luma).data;
  if (clipped.includes(1)) yield [mapPlane(levels, (level, cell) => level * (1 - clipped[cell])), step];
  for (const factor of LARGER_STEPS) yield [levels, step * factor];
}

/** `known` is what an earlier view of the same seal decoded to. */
export async function readView(network: Network, view: View, known?: Extraction['decoded']): Promise<Extraction> {
  const { working, levels } = await levelsIn(network, view);
  const found = { ...view, working, levels, ...findStep(levels, view.grid), decoded: known };
  if (found.score < TRACE_SCORE) return found;
  const likeliest = refineStep(levels, found.step);
  for (const [candidate, step] of attempts(working, levels, likeliest)) {
    const decoded = known ?? decode(view.grid, candidate, step);
    if (decoded) return { ...found, decoded, step: knownStep(levels, step, decoded.signs) };
  }
  return { ...found, step: likeliest };
}
