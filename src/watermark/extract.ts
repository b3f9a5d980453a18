/** The paper's Extract, with the search for where and how the seal lies in the picture. */
import { channelOf, type Channel } from '../image/channel.ts';
import { WHOLE, type Pixels } from '../image/pixels.ts';
import { gridFor } from './code/grid.ts';
import { DENSE_QR, STANDARD_QR } from './code/qr.ts';
import type { Network } from './inn/network.ts';
import { polish } from './polish.ts';
import { readView, TRACE_SCORE, type Extraction } from './reading.ts';
import { insideMargins } from './sync/margins.ts';
import { AS_SEALED, visibleShare, type Placement } from './sync/placement.ts';
import { searchTemplate, showsTemplate } from './sync/search.ts';

/** From this pilot score, the step is known well enough for polishing to find the rest. */
const POLISHABLE_SCORE = 10;
const MAX_POLISHES = 3;
/** Polishing goes on while it raises the pilots' score by this much. */
const MIN_PROGRESS = 0.5;

export interface ExtractOptions {
  /** Searches only if the picture as it stands shows traces of a seal. */
  quick?: boolean;
  onSearch?: () => void;
}

/** Placements to try. One that is `nearby` only repeats an earlier one a fraction of a pixel away. */
function* searchedPlacements(pixels: Pixels, luma: Channel): Generator<{ placement: Placement; nearby: boolean }> {
  const inside = insideMargins(pixels);
  for (const bounds of inside ? [inside, WHOLE] : [WHOLE]) {
    for (const [rank, placement] of searchTemplate(pixels, luma, bounds).entries()) {
      // What passed for a margin may be the picture's own plain background, so the whole picture is read first.
      const whole = { ...placement, bounds: WHOLE };
      yield { placement: whole, nearby: rank > 0 };
      if (visibleShare(placement) < visibleShare(whole) - 0.01) yield { placement, nearby: rank > 0 };
    }
  }
}

/** The seal in a picture, or the strongest traces of one, or `undefined`. */
export async function findSeal(
  network: Network,
  pixels: Pixels,
  options: ExtractOptions = {},
): Promise<Extraction | undefined> {
  const luma = channelOf(pixels);
  const read = (placement: Placement, modules: number): Promise<Extraction> =>
    readView(network, { luma, placement, grid: gridFor(modules), sharpening: 0 });
  const better = (a: Extraction, b: Extraction): Extraction => (b.decoded || b.score > a.score ? b : a);

  let best = await read(AS_SEALED, STANDARD_QR.size);
  if (best.decoded) return best;
  if (options.quick && best.score < TRACE_SCORE && !showsTemplate(best.working.luma)) return undefined;

  options.onSearch?.();
  for (const { placement, nearby } of searchedPlacements(pixels, luma)) {
    if (nearby && best.score >= POLISHABLE_SCORE) continue;
    best = better(best, await read(placement, STANDARD_QR.size));
    if (best.score < TRACE_SCORE) best = better(best, await read(placement, DENSE_QR.size));
    if (best.decoded) return best;
  }
  if (best.score < TRACE_SCORE) return undefined;

  for (
    let round = 0, before = 0;
    round < MAX_POLISHES && !best.decoded && best.score > before + MIN_PROGRESS;
    round++
  ) {
    before = best.score;
    best = better(best, await polish(network, best));
  }
  return best;
}
