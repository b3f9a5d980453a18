/** Whether a signed caption and a fresh one describe the same scene. Never part of a verdict. */
import { stemmer } from 'stemmer';
import type { CaptionSource } from '../provenance/claim.ts';
import { FILLER, PEOPLE, TOPICS } from './vocabulary.ts';

export type Comparison =
  | { agreement: 'agree' | 'disagree'; reason?: undefined }
  | { agreement: 'cannot-tell'; reason: 'written-by-person' | 'no-caption' | 'unclear' };

export interface Weights {
  topic: number;
  person: number;
}

// These three were chosen by test/bench/caption-agreement.ts, on one half of its COCO captions.
/** Beside a word's weight of 1. Of the weights tried, these gave the most right answers. */
const WEIGHTS: Weights = { topic: 0.5, person: 0.5 };
/** The lowest at which no more than 2% of the pairs from two pictures agreed. */
const AGREE_FROM = 0.31;
/** The highest at which no more than 1% of the pairs from one picture disagreed. */
const DISAGREE_UP_TO = 0.08;

const FILLER_STEMS = new Set(FILLER.map(stemmer));
const PEOPLE_STEMS = new Set(PEOPLE.map(stemmer));
const SYNONYM_OF = new Map<string, string>();
const TOPICS_OF = new Map<string, string[]>();
for (const [topic, entries] of Object.entries(TOPICS)) {
  for (const synonyms of entries.map((entry) => entry.split('/').map(stemmer))) {
    for (const stem of synonyms) {
      SYNONYM_OF.set(stem, synonyms[0]);
      TOPICS_OF.set(stem, [...(TOPICS_OF.get(stem) ?? []), topic]);
    }
  }
}

/**
 * Only a model's caption is compared. A person writes names, places and dates, which no model
 * could confirm or contradict.
 */
export function compareCaptions(signed: { caption: string; captionSource: CaptionSource }, fresh: string): Comparison {
  if (signed.caption.trim() === '') return { agreement: 'cannot-tell', reason: 'no-caption' };
  if (signed.captionSource !== 'model') return { agreement: 'cannot-tell', reason: 'written-by-person' };
  const score = similarity(signed.caption, fresh);
  if (score >= AGREE_FROM) return { agreement: 'agree' };
  if (score <= DISAGREE_UP_TO && isUnderstood(signed.caption) && isUnderstood(fresh)) return { agreement: 'disagree' };
  return { agreement: 'cannot-tell', reason: 'unclear' };
}

/** The cosine, from 0 to 1, between two captions' words and topics. */
export function similarity(first: string, second: string, weights: Weights = WEIGHTS): number {
  const [a, b] = [features(first, weights), features(second, weights)];
  const product = [...a].reduce((sum, [feature, weight]) => sum + weight * (b.get(feature) ?? 0), 0);
  return product && product / Math.hypot(...a.values()) / Math.hypot(...b.values());
}

/**
 * Whether a caption is English, with at least a third of its content words in the vocabulary.
 * Other captions can differ in every word and both be right.
 */
export function isUnderstood(caption: string): boolean {
  const english = /\b(a|an|the|of|with|and|is|are)\b/i.test(caption);
  const stems = stemsOf(caption);
  return english && stems.filter((stem) => TOPICS_OF.has(stem)).length * 3 >= Math.max(1, stems.length);
}

function stemsOf(caption: string): string[] {
  const words = caption.toLowerCase().match(/[\p{L}\p{M}]{2,}/gu) ?? [];
  return words.map(stemmer).filter((stem) => TOPICS_OF.has(stem) || !FILLER_STEMS.has(stem));
}

function features(caption: string, weights: Weights): Map<string, number> {
  const found = new Map<string, number>();
  for (const stem of stemsOf(caption)) {
    if (PEOPLE_STEMS.has(stem)) found.set('#person', weights.person);
    else found.set(SYNONYM_OF.get(stem) ?? stem, 1);
    const topics = TOPICS_OF.get(stem) ?? [];
    for (const topic of topics) {
      found.set(`#${topic}`, (found.get(`#${topic}`) ?? 0) + weights.topic / topics.length);
    }
  }
  return found;
}
