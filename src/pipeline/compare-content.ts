/** The content match, with the innocent explanations ruled out before a picture is said to have changed. */
import type { ContentMatch } from '../compare/content-match.ts';
import { matchContent } from '../compare/match.ts';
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
  const match = async (view: Extraction): Promise<ContentMatch> => {
    const content = matchContent(pixels, statement, view);
    return content.match === 'altered' ? matchContent(pixels, statement, await polish(network, view)) : content;
  };
  const content = await match(extraction);
  if (content.match === 'same') return proveThumbnail(network, pixels, statement, extraction, content);

  // In a screenshot of a crop, plain margins lie where the rest of the picture was.
  const placement = { ...extraction.placement, bounds: insideMargins(pixels) ?? extraction.placement.bounds };
  if (visibleShare(placement) === visibleShare(extraction.placement)) return content;
  const view = await readView(network, { ...extraction, placement }, extraction.decoded);
  const inside = await match(view);
  return inside.match === 'same' ? proveThumbnail(network, pixels, statement, view, inside) : content;
}
