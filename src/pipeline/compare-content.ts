/** The content match, with the innocent explanations ruled out before a picture is said to have changed. */
import type { ContentMatch } from '../compare/content-match.ts';
import { matchContent } from '../compare/match.ts';
import { lookInsideCorners, secondLook, type SecondLook } from '../compare/second-look.ts';
import { wasSharpened } from '../compare/sharpness.ts';
import type { Pixels } from '../image/pixels.ts';
import type { Statement } from '../provenance/statement.ts';
import type { Network } from '../watermark/inn/network.ts';
import { polish } from '../watermark/polish.ts';
import { readView, type Extraction } from '../watermark/reading.ts';
import { insideMargins } from '../watermark/sync/margins.ts';
import { visibleShare } from '../watermark/sync/placement.ts';
import { proveThumbnail } from './prove-thumbnail.ts';

/** A share of the picture: more than one small window of damage, which a copy that has matched may show by chance. */
const CLEAR_DAMAGE = 0.01;

type Match = Pick<SecondLook, 'content' | 'view'>;

/**
 * A slight misalignment or blur looks like damage. And a curve or sharpening that is not undone looks like harsh
 * compression, which would excuse an erased patch.
 */
async function matchPolished(network: Network, pixels: Pixels, statement: Statement, view: Extraction): Promise<Match> {
  const content = matchContent(pixels, statement, view);
  const adjusted = content.adjustments.some(({ kind }) => kind === 'tone' || kind === 'sharpened');
  if (content.match === 'same' && !adjusted) return { content, view };
  const polished = await polish(network, view);
  if (content.match === 'different') return { content, view: polished };
  const again = matchContent(pixels, statement, polished);
  const damaged = again.regions.reduce(
    (sum, { source, width, height }) => sum + (source === 'damage' ? width * height : 0),
    0,
  );
  return content.match === 'same' && damaged < CLEAR_DAMAGE ? { content, view } : { content: again, view: polished };
}

async function proveSecond(
  network: Network,
  statement: Statement,
  { content, view, provable }: SecondLook,
): Promise<ContentMatch> {
  if (provable) return proveThumbnail(network, provable, statement, view, content);
  return statement.thumbnail && content.match === 'same' ? { ...content, shortfall: 'incomplete' } : content;
}

/** Small round corners and mild sharpening pass the outline unnoticed, and then stand in the thumbnail's way. */
async function prove(
  network: Network,
  pixels: Pixels,
  statement: Statement,
  view: Extraction,
  content: ContentMatch,
): Promise<ContentMatch> {
  const proven = await proveThumbnail(network, pixels, statement, view, content);
  if (proven.match === 'same' && !proven.shortfall) return proven;
  const rounded = await lookInsideCorners(network, pixels, statement, view);
  // What the thumbnail shows as changed stays so, unless the thumbnail is asked again.
  if (rounded?.content.match === 'same' && (rounded.provable || proven.match === 'same'))
    return proveSecond(network, statement, rounded);
  const unexplained =
    proven.shortfall &&
    proven.shortfall !== 'incomplete' &&
    proven.adjustments.every(({ kind }) => kind !== 'sharpened');
  if (!unexplained || !wasSharpened(await polish(network, view))) return proven;
  return { ...proven, adjustments: [...proven.adjustments, { kind: 'sharpened', mild: true }] };
}

/** An edit adds texture as sharpening does, so in an altered picture the seal must show the sharpening too. */
function withoutFalseSharpening(content: ContentMatch, polished: Extraction): ContentMatch {
  if (content.match !== 'altered' || wasSharpened(polished)) return content;
  return { ...content, adjustments: content.adjustments.filter(({ kind }) => kind !== 'sharpened') };
}

export async function compareContent(
  network: Network,
  pixels: Pixels,
  statement: Statement,
  extraction: Extraction,
): Promise<ContentMatch> {
  const match = (view: Extraction): Promise<Match> => matchPolished(network, pixels, statement, view);
  const whole = await match(extraction);
  if (whole.content.match === 'same') return prove(network, pixels, statement, extraction, whole.content);

  // In a screenshot of a crop, plain margins lie where the rest of the picture was.
  const placement = { ...extraction.placement, bounds: insideMargins(pixels) ?? extraction.placement.bounds };
  const trimmed = visibleShare(placement) !== visibleShare(extraction.placement);
  const inside = trimmed && (await match(await readView(network, { ...extraction, placement }, extraction.decoded)));
  if (inside && inside.content.match === 'same') {
    return prove(network, pixels, statement, inside.view, inside.content);
  }

  const second = await secondLook(network, pixels, statement, whole.view);
  const third =
    inside && second?.content.match !== 'same' && (await secondLook(network, pixels, statement, inside.view));
  const best = third && third.content.match === 'same' ? third : second;
  return withoutFalseSharpening(best ? await proveSecond(network, statement, best) : whole.content, whole.view);
}
