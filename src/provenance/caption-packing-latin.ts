/** The prefix code for captions in Latin script. Part of the seal's format: see docs/caption-packing.md. */

/** The two escapes: each is followed by one UTF-16 code unit in this many bits. */
const SHORT_UNIT = 9;
const LONG_UNIT = 16;

type Entry = string | typeof SHORT_UNIT | typeof LONG_UNIT;

const split = (entries: string): string[] => entries.replaceAll('_', ' ').split('|');

/**
 * Entries by code length; `_` is a space. Sealed pictures depend on every entry and on the order,
 * so this table never changes. The lengths follow general English letter and word frequencies.
 */
const ENTRIES: [length: number, entries: Entry[]][] = [
  [4, split('_|a|e')],
  [5, split('d|i|l|n|o|r|s|t|u')],
  [6, split('b|c|g|h|m|p|a_')],
  [7, split('f|k|v|w|y|0|1|2|,_|e_|s_|an|ar|er|in|the_|ing_')],
  [8, split('3|4|5|6|7|8|9|.|20|al|at|ch|en|le|on|or|ou|re|st|th|ed_|of_|in_|on_|to_|and_|with_')],
  [
    9,
    [
      ...split('A|B|C|D|F|G|H|K|L|M|N|P|R|S|T|W|j|x|z|,|-|:|._|A_|at_|is_|for_|_202|tion|ight|ll|oo|ee|sh|ck|ow'),
      SHORT_UNIT,
    ],
  ],
  [
    10,
    [
      ...split("E|I|J|O|U|V|Y|q|'|/|(|)|The_|Photo"),
      ...split('January|February|March|April|May|June|July|August|September|October|November|December|day'),
      ...split('man_|woman_|people_|person_|group_|child|sitting_|standing_|holding_|walking_|looking_|next_to_'),
      ...split('front_|near_|outside_|during_|after_|from_|by_|are_|that_|two_|some_|large_|small_|white_|black_'),
      ...split('blue_|green_|street|building|table|water|field|room|city|ment|top_'),
      LONG_UNIT,
    ],
  ],
  [12, split('Q|X|Z|"|!|?|;|&|#|@|%|+|\n|’|“|”|–|—|©|°|á|ä|ã|ç|é|è|í|ñ|ó|ö|ü|ß')],
];

/** Canonical codes, as strings of bits. None begins with six ones, which leaves room for padding and headers. */
const CODES = new Map<Entry, string>();
let nextCode = 0;
let previousLength = 0;
for (const [length, entries] of ENTRIES) {
  nextCode <<= length - previousLength;
  previousLength = length;
  for (const entry of entries) CODES.set(entry, toBits(nextCode++, length));
}
const ENTRY_BY_CODE = new Map([...CODES].map(([entry, code]) => [code, entry]));

function toBits(value: number, length: number): string {
  return value.toString(2).padStart(length, '0');
}

/** The shortest spelling of `text`, found from its end backwards. */
export function packLatin(text: string): Uint8Array {
  const steps: { code: string; next: number; bits: number }[] = new Array(text.length + 1);
  steps[text.length] = { code: '', next: text.length, bits: 0 };
  for (let at = text.length - 1; at >= 0; at--) {
    const offer = (code: string, next: number): void => {
      const bits = code.length + steps[next].bits;
      if (!steps[at] || bits < steps[at].bits) steps[at] = { code, next, bits };
    };
    const unit = text.charCodeAt(at);
    for (const [entry, code] of CODES) {
      if (typeof entry === 'string') {
        if (text.startsWith(entry, at)) offer(code, at + entry.length);
      } else if (unit < 2 ** entry) offer(code + toBits(unit, entry), at + 1);
    }
  }
  let bits = '';
  for (let at = 0; at < text.length; at = steps[at].next) bits += steps[at].code;
  return Uint8Array.from(bits.match(/.{1,8}/g) ?? [], (byte) => parseInt(byte.padEnd(8, '1'), 2));
}

/** The text, or nothing if the bytes do not end in a whole code and its padding. */
export function unpackLatin(bytes: Uint8Array): string | undefined {
  const bits = Array.from(bytes, (byte) => toBits(byte, 8)).join('');
  let text = '';
  let start = 0;
  for (let end = 1; end <= bits.length && end - start <= previousLength; end++) {
    const entry = ENTRY_BY_CODE.get(bits.slice(start, end));
    if (entry === undefined) continue;
    if (typeof entry === 'string') text += entry;
    else {
      if (end + entry > bits.length) return undefined;
      text += String.fromCharCode(parseInt(bits.slice(end, end + entry), 2));
      end += entry;
    }
    start = end;
  }
  return /^1{0,7}$/.test(bits.slice(start)) ? text : undefined;
}
