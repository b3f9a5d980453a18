/**
 * Makes untrusted text (captions, names, file names) safe to show. The result is one line that
 * cannot move a cursor, reorder its neighbours or hide part of itself. It is still plain text:
 * a page must not parse it as markup, and should isolate it in `<bdi>`.
 */

/** The braille blank is no space to Unicode, but pads a line just as well. */
const BLANKS = /[\t\n\r\p{Z}\u2800]+/gu;
/** Honest right-to-left and hyphenated text holds these, and reads the same without them. */
const HINTS = /[\u00ad\u061c\u200e\u200f]/gu;
const HIDDEN = /[\p{Cc}\p{Cs}\p{Co}\p{Default_Ignorable_Code_Point}\ufff9-\ufffb]/gu;
/** Joiners and variation selectors, which Persian, Indic and CJK spelling and emoji need. */
const SHAPING = /\u200c|\u200d|\p{Variation_Selector}/u;
/** What a shaping character may follow. In the excluded scripts it could only disguise a name. */
const SHAPED = /(?![\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}])[\p{L}\p{M}\p{Emoji}]$/u;
/** No script stacks more than a few marks on a letter; a taller pile draws over other lines. */
const MARK_PILE = /(\p{M}{5})\p{M}+/gu;

/** One line in which control, bidirectional and invisible characters are spelled out: `<U+202E>`. */
export function displayText(text: string): string {
  return revealHidden(text).replace(BLANKS, ' ').replace(MARK_PILE, '$1\u2026').trim();
}

/** The part of `displayText` that leaves white space as it is. */
export function revealHidden(text: string): string {
  return text.replace(HINTS, '').replace(HIDDEN, reveal);
}

function reveal(character: string, at: number, text: string): string {
  if ('\t\n\r'.includes(character)) return character;
  if (SHAPING.test(character) && SHAPED.test(text.slice(Math.max(0, at - 2), at))) return character;
  return `<U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}>`;
}

/** `displayText` between quotation marks that the text cannot close, for a terminal. */
export function quoteText(text: string): string {
  return `"${displayText(text).replace(/["\\\u02ba\u201c\u201d\u2033\uff02]/g, '\\$&')}"`;
}

/** JSON that parses to the same value, with everything that a terminal would act on escaped. */
export function safeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(
    /[\u007f-\u009f\u2028\u2029\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A fingerprint in groups of four, to be read out or compared by eye. */
export function groupFingerprint(fingerprint: string): string {
  return fingerprint.replace(/(.{4})(?=.)/g, '$1 ');
}

/** The first 64 bits: enough to tell keys apart in a list, too few to base trust on. */
export function shortFingerprint(fingerprint: string): string {
  return groupFingerprint(fingerprint.slice(0, 16));
}
