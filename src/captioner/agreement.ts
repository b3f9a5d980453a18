/** Whether a signed caption and a fresh one describe the same scene. Never part of a verdict. */
import type { CaptionSource } from '../provenance/claim.ts';
import { inOtherSettings, shareNothing, wordOverlap } from './word-overlap.ts';

export type Comparison =
  | { agreement: 'agree' | 'disagree'; reason?: undefined }
  | { agreement: 'cannot-tell'; reason: 'written-by-person' | 'no-caption' | 'unclear' };

// Set on SmolVLM's captions of 40 training photos. test/bench/captions/agreement.ts reports on them.
/** The lowest scores at which no more than 2% of the pairs from two photos agreed. */
const AGREE_FROM = { cosine: 0.48, overlap: 0.35 };
/** The lowest that keeps nine in ten of the pairs from two photos that share no word or topic. Above it, embeddings overrule it. */
const DISAGREE_UP_TO_COSINE = 0.25;

/** The cosine between two sentences' embeddings, or nothing where there is no model for them. */
export type CosineOf = (first: string, second: string) => Promise<number | undefined>;

/**
 * Only a model's caption is compared. A person writes names, places and dates, which no model
 * could confirm or contradict.
 */
export async function compareCaptions(
  signed: { caption: string; captionSource: CaptionSource },
  fresh: string,
  cosineOf?: CosineOf,
): Promise<Comparison> {
  if (signed.caption.trim() === '') return { agreement: 'cannot-tell', reason: 'no-caption' };
  if (signed.captionSource !== 'model') return { agreement: 'cannot-tell', reason: 'written-by-person' };
  const cosine = await cosineOf?.(signed.caption, fresh);
  const close =
    cosine === undefined ? wordOverlap(signed.caption, fresh) >= AGREE_FROM.overlap : cosine >= AGREE_FROM.cosine;
  if (close) return { agreement: 'agree' };
  if (contradict(signed.caption, fresh, cosine)) return { agreement: 'disagree' };
  return { agreement: 'cannot-tell', reason: 'unclear' };
}

/**
 * A disagreement reads as an accusation, so every measure at hand must call for it. Sharing nothing is not enough:
 * two true captions often name different things in one scene.
 */
function contradict(signed: string, fresh: string, cosine = 0): boolean {
  return shareNothing(signed, fresh) && inOtherSettings(signed, fresh) && cosine <= DISAGREE_UP_TO_COSINE;
}
