/**
 * Looks again at a copy that differs from what was signed, for a change to the whole picture that explains it.
 * Each such change is named, and none leaves a match on the outline `verified`.
 */
import { channelOf } from '../image/channel.ts';
import { isOpaque } from '../image/files/channels.ts';
import type { Pixels } from '../image/pixels.ts';
import type { Statement } from '../provenance/statement.ts';
import type { Network } from '../watermark/inn/network.ts';
import { readView, type Extraction } from '../watermark/reading.ts';
import { isMild, type Adjustment, type ContentMatch } from './content-match.ts';
import { roundCorners } from './corners.ts';
import { byBackground, byFilter, type Explain } from './explanations.ts';
import { matchContent } from './match.ts';

/** In shares of the short side. Larger corners hide too much for a thumbnail to prove the picture. */
const MAX_PROVABLE_RADIUS = 0.06;

export interface SecondLook {
  /** `altered` if a local change is left besides. */
  content: ContentMatch;
  view: Extraction;
  /** The pixels to hold against the signed thumbnail, if the change leaves them in their own colours. */
  provable?: Pixels;
}

/** The changes that only a second look allows for. */
function isFound(adjustment: Adjustment): boolean {
  return adjustment.kind !== 'cropped' && !isMild(adjustment);
}

function keepsColours({ adjustments }: ContentMatch): boolean {
  return adjustments.filter(isFound).every(({ kind }) => ['corners', 'sharpened', 'resampled'].includes(kind));
}

function look(
  pixels: Pixels,
  statement: Statement,
  view: Extraction,
  explain: Explain,
  ...undone: Adjustment[]
): SecondLook | undefined {
  const match = matchContent(pixels, statement, view, explain);
  const content = { ...match, adjustments: [...match.adjustments, ...undone] };
  if (content.match === 'different' || !content.adjustments.some(isFound)) return undefined;
  return { content, view, provable: keepsColours(content) ? pixels : undefined };
}

/** The match inside round corners. `undefined` if there are none. */
export async function lookInsideCorners(
  network: Network,
  pixels: Pixels,
  statement: Statement,
  view: Extraction,
): Promise<SecondLook | undefined> {
  // Corners that are still transparent may have been sealed so, and then what is in them counts.
  const corners = statement.transparent && !isOpaque(pixels) ? undefined : roundCorners(pixels, view.placement);
  if (!corners) return undefined;
  const placement = { ...view.placement, visible: corners.visible };
  const inside = await readView(network, { ...view, luma: channelOf(corners.pixels), placement }, view.decoded);
  const rounded = look(corners.pixels, statement, inside, byFilter, { kind: 'corners' });
  const small = corners.radius <= MAX_PROVABLE_RADIUS * Math.min(pixels.width, pixels.height);
  return rounded && { ...rounded, provable: small && corners.alike ? rounded.provable : undefined };
}

/** `undefined` if no such change is found. */
export async function secondLook(
  network: Network,
  pixels: Pixels,
  statement: Statement,
  view: Extraction,
): Promise<SecondLook | undefined> {
  const filled = statement.transparent && isOpaque(pixels) ? look(pixels, statement, view, byBackground) : undefined;
  if (filled?.content.match === 'same') return filled;
  const rounded = filled ? undefined : await lookInsideCorners(network, pixels, statement, view);
  const filtered = rounded ?? look(pixels, statement, view, byFilter);
  return filtered?.content.match === 'same' ? filtered : (filled ?? filtered);
}
