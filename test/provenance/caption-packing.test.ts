import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MetasealError } from '../../src/errors.ts';
import { packCaption, unpackCaption } from '../../src/provenance/caption-packing.ts';
import vectors from './caption-packing-vectors.json';

const seeded = { seed: 5, numRuns: 300 };
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const texts = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'grapheme' }),
  fc.lorem(),
  fc.string({ unit: fc.constantFrom(...'абвгдеж ,.19aZ«№🦉\ufeff\0'), size: 'medium' }),
);

describe('caption packing', () => {
  test.each(vectors.valid)('packs and unpacks "$text"', (vector) => {
    expect(hex(packCaption(vector.text))).toBe(vector.hex);
    expect(unpackCaption(Buffer.from(vector.hex, 'hex'))).toBe(vector.text);
  });

  test.each(vectors.malformed)('refuses $why', (vector) => {
    expect(() => unpackCaption(Buffer.from(vector.hex, 'hex'))).toThrow(/malformed/);
  });

  test('is lossless, and never longer than UTF-8 and a byte', () => {
    fc.assert(
      fc.property(texts, (text) => {
        const packed = packCaption(text);
        expect(unpackCaption(packed)).toBe(text);
        expect(packed.length).toBeLessThanOrEqual(Buffer.byteLength(text) + 1);
      }),
      seeded,
    );
  });

  test('any bytes give text that packs no longer, or a typed error', () => {
    const bytes = fc.tuple(fc.constantFrom([], [0xfd], [0xfe], [0xff]), fc.uint8Array({ maxLength: 12 }));
    fc.assert(
      fc.property(bytes, ([header, body]) => {
        const packed = Uint8Array.of(...header, ...body);
        let text;
        try {
          text = unpackCaption(packed);
        } catch (error) {
          return error instanceof MetasealError;
        }
        return packCaption(text).length <= packed.length;
      }),
      seeded,
    );
  });

  test('refuses half of a surrogate pair', () => {
    expect(() => packCaption('owl \ud83e')).toThrow(/half of a character/);
  });

  test('the Latin table is the one that existing seals were made with', () => {
    // Every 12-bit prefix, followed by spaces and each possible padding, reaches every entry.
    const hash = createHash('sha256');
    for (let prefix = 0; prefix < 0xfc0; prefix++) {
      for (let padding = 0; padding < 4; padding++) {
        try {
          hash.update(unpackCaption(Uint8Array.of(prefix >> 4, (prefix << 4) & 0xff, 0, 0, (1 << padding) - 1)));
        } catch {
          hash.update('-');
        }
      }
    }
    expect(hash.digest('hex')).toMatchInlineSnapshot(
      `"b98417c3f9ac9d719090d3a1c3b66e8e88ba1399d8701ca11ec1929724eb97ce"`,
    );
  });
});
