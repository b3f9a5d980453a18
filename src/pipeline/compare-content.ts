/** The content match, with the innocent explanations ruled out before a picture is said to have changed. */
import type { ContentMatch } from '../compare/content-match.ts';
import { matchContent } from '../compare/match.ts';
import { secondLook } from '../compare/second-look.ts';
import type { Pixels } from '../image/pixels.ts';
import type { Statement } from '../provenance/statement.ts';
import type { Network } from '../watermark/inn/network.ts';
import { polish } from '../watermark/polish.ts';
import { readView, type Extraction } from '../watermark/reading.ts';
import { insideMargins } from '../watermark/sync/margins.ts';
import { visibleShare } from '../watermark/sync/placement.ts';
import { proveThumbnail } from './prove-thumbnail.ts';

export async function compareContent(
  network: Network,
  pixels: Pixels,
  statement: Statement,
  extraction: Extraction,
): Promise<ContentMatch> {
  // A slight misalignment or blur looks like damage.
  const match = async (view: Extraction): Promise<{ content: ContentMatch; view: Extraction }> => {
    const content = matchContent(pixels, statement, view);
    if (content.match === 'same') return { content, view };
    const polished = await polish(network, view);
    return {
      content: content.match === 'altered' ? matchContent(pixels, statement, polished) : content,
      view: polished,
    };
  };
  const whole = await match(extraction);
  if (whole.content.match === 'same') return proveThumbnail(network, pixels, statement, extraction, whole.content);

  // In a screenshot of a crop, plain margins lie where the rest of the picture was.
  const placement = { ...extraction.placement, bounds: insideMargins(pixels) ?? extraction.placement.bounds };
  const trimmed = visibleShare(placement) !== visibleShare(extraction.placement);
  const inside = trimmed && (await match(await readView(network, { ...extraction, placement }, extraction.decoded)));
  if (inside && inside.content.match === 'same') {
    return proveThumbnail(network, pixels, statement, inside.view, inside.content);
  }

  const second = await secondLook(network, pixels, statement, whole.view);
  const third =
    inside && second?.content.match !== 'same' && (await secondLook(network, pixels, statement, inside.view));
  const best = third && third.content.match === 'same' ? third : second;
  if (!best) return whole.content;
  if (best.provable) return proveThumbnail(network, best.provable, statement, best.view, best.content);
  return statement.thumbnail && best.content.match === 'same'
    ? { ...best.content, shortfall: 'incomplete' }
    : best.content;
}
