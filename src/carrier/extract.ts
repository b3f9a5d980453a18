/** The paper's Extract, with the search for where and how the seal lies in the picture. */
import { insideMargins } from '../alignment/margins.ts';
import { AS_SEALED, visibleShare, type Placement } from '../alignment/placement.ts';
import { searchTemplate, showsTemplate } from '../alignment/search.ts';
import type { Network } from '../network/network.ts';
import { gridFor } from '../pattern/grid.ts';
import { DENSE_QR, STANDARD_QR } from '../pattern/qr.ts';
import { channelOf, type Channel } from '../picture/channel.ts';
import { WHOLE, type Pixels } from '../picture/pixels.ts';
import { polish } from './polish.ts';
import { readView, TRACE_SCORE, type Extraction } from './reading.ts';

const MAX_POLISHES = 3;
/** Polishing goes on while it raises the pilots' score by this much. */
const MIN_PROGRESS = 0.5;

export interface ExtractOptions {
  /** Searches only if the picture as it stands shows traces of a seal. */
  quick?: boolean;
  onSearch?: () => void;
}

function* searchedPlacements(pixels: Pixels, luma: Channel): Generator<Placement> {
  const inside = insideMargins(pixels);
  for (const bounds of inside ? [inside, WHOLE] : [WHOLE]) {
    const placement = searchTemplate(luma, bounds);
    if (!placement) continue;
    // What passed for a margin may be the picture's own plain background, so the whole picture is read first.
    const whole = { ...placement, bounds: WHOLE };
    yield whole;
    if (visibleShare(placement) < visibleShare(whole) - 0.01) yield placement;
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
  for (const placement of searchedPlacements(pixels, luma)) {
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
