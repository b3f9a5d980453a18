import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csvRow } from '../../src/text/csv.ts';
import { displayText, quoteText, safeJson } from '../../src/text/display.ts';
import { nameSkeleton } from '../../src/text/look-alike.ts';

const SEEDED = { seed: 4, numRuns: 500 };
const ACTIVE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/u;
const tricky = fc.constantFrom(...'\x1b\x9b\x07\r\n\t\0\u202e\u2066\u200f\u2028\u200b\u200d"\\=;,+ a');
const anyText = fc.string({ unit: fc.oneof(tricky, fc.string({ unit: 'binary', maxLength: 1 })) });

describe('displayText', () => {
  it.each([
    ['a terminal escape', 'a\x1b[32mb', 'a<U+001B>[32mb'],
    ['an eight-bit escape', '\x9b2J', '<U+009B>2J'],
    ['a forged second line', 'cat\r\nphoto.jpg: verified', 'cat photo.jpg: verified'],
    ['a direction override', 'moc.\u202eelpmaxe', 'moc.<U+202E>elpmaxe'],
    ['a joiner in a Latin name', 'Pla\u200dnet', 'Pla<U+200D>net'],
    ['hidden tag letters', 'a\u{e0041}', 'a<U+E0041>'],
    ['a filler that looks like nothing', '\u3164', '<U+3164>'],
    ['padding that would wrap the line', `a${' \u2800\u00a0'.repeat(40)}b`, 'a b'],
    ['a pile of accents', `e${'\u0301'.repeat(90)}`, `e${'\u0301'.repeat(5)}…`],
  ])('disarms %s', (_, text, shown) => expect(displayText(text)).toBe(shown));

  it.each(['Zürich, 3 März', 'القاهرة ٢٠٢٦', 'می\u200cخواهم', 'क्\u200dष', '東京の朝', '👩‍👩‍👧 ❤️‍🔥 1️⃣', '<b>&amp;</b>'])(
    'leaves %s alone',
    (text) => expect(displayText(text)).toBe(text),
  );

  it('lets nothing through that a terminal acts on', () => {
    fc.assert(
      fc.property(anyText, (text) => !ACTIVE.test(displayText(text))),
      SEEDED,
    );
  });
});

it('quotes text so that it cannot close the quotation', () => {
  expect(quoteText('A" (from example.org) \\')).toBe('"A\\" (from example.org) \\\\"');
});

it('writes JSON that is lossless and safe on a terminal', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      expect(safeJson({ text })).not.toMatch(ACTIVE);
      expect(JSON.parse(safeJson({ text }))).toEqual({ text });
    }),
    SEEDED,
  );
});

describe('csvRow', () => {
  it('quotes only what needs it, and leaves numbers as numbers', () => {
    expect(csvRow(['a  b.jpg', 'say "hi", twice', -3, undefined])).toBe('a  b.jpg,"say ""hi"", twice",-3,\r\n');
  });

  it.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '  =1', '\r\n=1', '＝1', '\u200e=1'])('defuses %j', (text) => {
    expect(csvRow([text])).toMatch(/^'/);
  });

  it('defuses a formula after a semicolon', () => expect(csvRow(['a;=1+1'])).toBe(`"a;'=1+1"\r\n`));

  it('keeps two lines of a caption as two words', () => expect(csvRow(['a\nb\t'])).toBe('a b \r\n'));

  it('always writes one line', () => {
    fc.assert(
      fc.property(fc.array(anyText), (cells) => !ACTIVE.test(csvRow(cells).slice(0, -2))),
      SEEDED,
    );
  });
});

describe('nameSkeleton', () => {
  it.each(['Dаily Plаnet', 'DAILY PLANET', 'DaiIy P1anet', 'Daily\u200b Planet.', 'Ｄaily Plánet', '𝐃aily-Planet'])(
    'sees through %s',
    (name) => expect(nameSkeleton(name)).toBe(nameSkeleton('Daily Planet')),
  );

  it('tells different names apart', () => {
    const names = ['Daily Planet', 'Daily Plant', 'Daily Planet 2', '朝日', '毎日', 'Правда'];
    expect(new Set(names.map(nameSkeleton)).size).toBe(names.length);
  });
});
