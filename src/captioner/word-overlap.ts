/** Compares two captions by their words and topics. It needs no model. */
import { stemmer } from 'stemmer';
import { FILLER, PEOPLE, SETTINGS, TOPICS } from './vocabulary.ts';

/** Beside a word's weight of 1. Of the weights tried on pairs of COCO's captions, these gave the most right answers. */
const WEIGHTS = { topic: 0.5, person: 0.5 };

/** The camera that took the picture is not in it. */
const THE_CAMERA = /\b(at|into|towards?|facing|faces|from) the camera\b/g;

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

/** The cosine, from 0 to 1, between two captions' words and topics. */
export function wordOverlap(first: string, second: string): number {
  const [a, b] = [features(first), features(second)];
  const product = [...a].reduce((sum, [feature, weight]) => sum + weight * (b.get(feature) ?? 0), 0);
  return product && product / Math.hypot(...a.values()) / Math.hypot(...b.values());
}

/** Whether two captions that the vocabulary understands have no word and no topic in common. */
export function shareNothing(first: string, second: string): boolean {
  return isUnderstood(first) && isUnderstood(second) && wordOverlap(first, second) === 0;
}

/** Whether each caption implies a setting, and no setting suits both: a sofa and an owl, but not a bus and a tree. */
export function inOtherSettings(first: string, second: string): boolean {
  const [a, b] = [settingsOf(first), settingsOf(second)];
  return a.length > 0 && b.length > 0 && !a.some((setting) => b.includes(setting));
}

function settingsOf(caption: string): string[] {
  const topics = stemsOf(caption).flatMap((stem) => TOPICS_OF.get(stem) ?? []);
  return Object.keys(SETTINGS).filter((setting) => SETTINGS[setting].some((topic) => topics.includes(topic)));
}

/**
 * Whether a caption is English, with at least a third of its content words in the vocabulary.
 * Other captions can differ in every word and both be right.
 */
function isUnderstood(caption: string): boolean {
  const english = /\b(a|an|the|of|with|and|is|are)\b/i.test(caption);
  const stems = stemsOf(caption);
  return english && stems.filter((stem) => TOPICS_OF.has(stem)).length * 3 >= Math.max(1, stems.length);
}

function stemsOf(caption: string): string[] {
  const words =
    caption
      .toLowerCase()
      .replace(THE_CAMERA, '')
      .match(/[\p{L}\p{M}]{2,}/gu) ?? [];
  return words.map(stemmer).filter((stem) => TOPICS_OF.has(stem) || !FILLER_STEMS.has(stem));
}

function features(caption: string): Map<string, number> {
  const found = new Map<string, number>();
  for (const stem of stemsOf(caption)) {
    if (PEOPLE_STEMS.has(stem)) found.set('#person', WEIGHTS.person);
    else found.set(SYNONYM_OF.get(stem) ?? stem, 1);
    const topics = TOPICS_OF.get(stem) ?? [];
    for (const topic of topics) {
      found.set(`#${topic}`, (found.get(`#${topic}`) ?? 0) + WEIGHTS.topic / topics.length);
    }
  }
  return found;
}
