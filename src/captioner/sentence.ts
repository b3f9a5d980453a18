/** What a model is asked to write, and how its answer becomes one short sentence. */
import { packCaption } from '../provenance/caption-packing.ts';

/** Of three prompts tried on training photos, this one least often began with "In this image we can see". */
export const PROMPT = 'Write a short caption for this image.';

/** Packed bytes, or some 85 letters. Every format has this much room in the 53x53 QR. */
export const MAX_SENTENCE_BYTES = 44;

const PICTURE = '(?:image|picture|photo(?:graph)?)';
/** Openings that say only that there is a picture. */
const LEAD_IN = new RegExp(
  `^(?:in (?:the \\w+ of )?(?:this|the) ${PICTURE},? (?:(?:we|i|you) can see |there (?:is|are) )?` +
    `|(?:this|the) ${PICTURE} (?:is of|is|shows|depicts|features|captures|displays|contains) ` +
    `|this is )(?=\\w)`,
  'i',
);
/** A full stop after an initial or a title ends nothing. */
const SENTENCE_END = /(?<!\b(?:\p{Lu}|Mrs?|Ms|Dr|St|Mt))[.!?]["”’]?(?=\s|$)|[。！？]|\n/u;
/** A greedy decoder can loop in a list: "a lamp, a clock, a clock, a clock". */
const STUTTER = /(, [^,]+)\1(?:[,.].*)?$/;
/** Where a sentence can be cut and stay one: before a clause, or failing that before a phrase. */
const CUTS = [
  /[,;:] | (?:and|with|while|which|that|who|as) /g,
  / (?:in|on|at|by|near|from|against|under|next to) /g,
  / /g,
];
const DANGLING = /(?:[\s,;:]+(?:an?|the|and|or|of|with|in|on|at|to|by|is|are|has|its|his|her|their)|[\s,;:]+)+$/i;
/** A shorter caption says too little to be worth a clean cut. */
const MIN_WORDS = 5;

const fits = (text: string): boolean => packCaption(text).length <= MAX_SENTENCE_BYTES;

/** Whether a model that has written this much can stop, as the rest would be cut. */
export function isEnough(text: string): boolean {
  const start = withoutLeadIn(text);
  return SENTENCE_END.test(start) || !fits(start);
}

/** The first sentence of a model's answer, cut at a clause or a word if it would not fit the 53x53 QR. */
export function oneSentence(text: string): string {
  const start = withoutLeadIn(text);
  const end = SENTENCE_END.exec(start);
  const first = end ? start.slice(0, end.index + end[0].length) : start;
  const sentence = first.replace(/\s+/g, ' ').trim().replace(STUTTER, '$1.');
  if (fits(sentence)) return sentence;
  const head = longestStart(sentence);
  for (const cut of CUTS) {
    const shorter = [...sentence.matchAll(cut)]
      .filter(({ index }) => index <= head.length)
      .map(({ index }) => `${sentence.slice(0, index).replace(DANGLING, '')}.`)
      .findLast(fits);
    if (shorter && (cut === CUTS.at(-1) || shorter.split(' ').length >= MIN_WORDS)) return shorter;
  }
  return head;
}

/** The longest start that fits, by bisection. */
function longestStart(text: string): string {
  const letters = [...text];
  let [fitting, over] = [0, letters.length];
  while (over - fitting > 1) {
    const middle = (fitting + over) >> 1;
    if (fits(letters.slice(0, middle).join(''))) fitting = middle;
    else over = middle;
  }
  return letters.slice(0, fitting).join('');
}

function withoutLeadIn(text: string): string {
  const whole = text.trimStart();
  const rest = whole.replace(LEAD_IN, '');
  return rest === whole ? whole : rest[0].toUpperCase() + rest.slice(1);
}
