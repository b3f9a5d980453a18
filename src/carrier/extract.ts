/** The paper's Extract, with the search for where and how the seal lies in the picture. */
import { insideMargins } from '../alignment/margins.ts';
import { AS_SEALED, coverage, type Placement } from '../alignment/placement.ts';
import { searchTemplate } from '../alignment/search.ts';
import type { Network } from '../network/network.ts';
import { gather, gridFor, spread, type Grid } from '../pattern/grid.ts';
import { decodePattern, DENSE_QR, encodePattern, STANDARD_QR, type Pattern } from '../pattern/qr.ts';
import { channelOf, type Channel } from '../picture/channel.ts';
import { mapPlane, WHOLE, type Pixels, type Plane } from '../picture/pixels.ts';
import { findStep, oddsOf, refineStep } from './lattice.ts';
import { readLevels } from './levels.ts';
import { sharpened, workingPicture, type Working } from './working.ts';

/** Pilot score from which a picture shows traces of a seal. By chance: under one in a million searches. */
const TRACE_SCORE = 6;
/** Tried in turn on traces that do not decode: two degrees of blur undone, and one of sharpening. */
const SHARPENINGS = [0.25, 0.6, -0.2];
/** The QR's own correction mends some 1% of modules, so a turbo decoder that is further off has failed. */
const MAX_DISAGREEMENT = 0.03;

export interface Extraction {
  placement: Placement;
  grid: Grid;
  working: Working;
  levels: Plane;
  step: number;
  /** The pilots' score. */
  score: number;
  /** Absent if the traces could not be read. */
  decoded?: { pattern: Pattern; payload: Uint8Array; signs: Int8Array };
}

/** The pattern as it was embedded: the payload's own QR, unless another encoder made a different one of it. */
function corrected(read: Pattern, payload: Uint8Array): Pattern {
  if (payload.length > DENSE_QR.capacity) return read;
  const own = encodePattern(payload);
  const differences = own.modules.reduce((count, dark, module) => count + Number(dark !== read.modules[module]), 0);
  return own.size === read.size && differences < own.modules.length / 20 ? own : read;
}

async function read(network: Network, working: Working, placement: Placement, grid: Grid): Promise<Extraction> {
  const present = coverage(grid.size, placement).data;
  const levels = mapPlane((await readLevels(network, working)).levels, (level, cell) =>
    present[cell] > 0.7 ? level : 0,
  );
  const found = { placement, grid, working, levels, ...findStep(levels, grid) };
  if (found.score < TRACE_SCORE) return found;

  const step = refineStep(levels, found.step);
  const { pattern, disagreement } = gather(grid, oddsOf(levels, step).data);
  const payload = disagreement <= MAX_DISAGREEMENT ? decodePattern(pattern) : undefined;
  if (!payload) return { ...found, step };
  const clean = corrected(pattern, payload);
  const signs = spread(grid, clean);
  return { ...found, step: refineStep(levels, step, signs), decoded: { pattern: clean, payload, signs } };
}

/** Reads one grid at one placement. */
export function extractAt(network: Network, luma: Channel, placement: Placement, grid: Grid): Promise<Extraction> {
  return read(network, workingPicture(luma, placement, grid.size), placement, grid);
}

function* searchedPlacements(pixels: Pixels, luma: Channel): Generator<Placement> {
  const inside = insideMargins(pixels);
  for (const bounds of inside ? [inside, WHOLE] : [WHOLE]) {
    const placement = searchTemplate(luma, bounds);
    // What passed for a margin may be the picture's own plain background, so the whole picture is read.
    if (placement) yield { ...placement, bounds: WHOLE };
  }
}

export interface ExtractOptions {
  /** Reads only the picture as it stands, for the 53x53 QR. */
  quick?: boolean;
  onSearch?: () => void;
}

/** The seal in a picture, or the strongest traces of one, or `undefined`. */
export async function findSeal(
  network: Network,
  pixels: Pixels,
  options: ExtractOptions = {},
): Promise<Extraction | undefined> {
  const luma = channelOf(pixels);
  const standard = gridFor(STANDARD_QR.size);
  let best = await extractAt(network, luma, AS_SEALED, standard);
  const decodes = (attempt: Extraction): boolean => {
    if (attempt.decoded || attempt.score > best.score) best = attempt;
    return attempt.decoded !== undefined;
  };
  if (best.decoded) return best;
  if (options.quick && best.score < TRACE_SCORE) return undefined;

  options.onSearch?.();
  for (const placement of searchedPlacements(pixels, luma)) {
    if (decodes(await extractAt(network, luma, placement, standard))) return best;
    if (best.score < TRACE_SCORE || best.grid !== standard) {
      if (decodes(await extractAt(network, luma, placement, gridFor(DENSE_QR.size)))) return best;
    }
  }
  if (best.score < TRACE_SCORE) return undefined;

  const { working, placement, grid } = best;
  for (const amount of SHARPENINGS) {
    if (decodes(await read(network, sharpened(working, amount), placement, grid))) break;
  }
  return best;
}
