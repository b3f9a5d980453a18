import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isEnough, MAX_SENTENCE_BYTES, oneSentence } from '../../src/captioner/sentence.ts';
import { packCaption } from '../../src/provenance/caption-packing.ts';

test.each([
  ['a living room with a fireplace and a table ', 'a living room with a fireplace and a table'],
  [' A cat sits on the ground. It looks at', 'A cat sits on the ground.'],
  ['In this image, we can see a pizza.', 'A pizza.'],
  ['In the foreground of the image, there is an owl on a stone.', 'An owl on a stone.'],
  ['The image shows an empty room.', 'An empty room.'],
  ['The picture frame hangs on a wall.', 'The picture frame hangs on a wall.'],
  ['A sign for St. Ives, 2.5 miles away. It is blue.', 'A sign for St. Ives, 2.5 miles away.'],
  ['A sign that says "Stop." It is red.', 'A sign that says "Stop."'],
  ['A room with a bed, a clock, a clock, a clock, a', 'A room with a bed, a clock.'],
  [
    'A kitchen with a stove and a sink, which is surrounded by extraordinarily numerous hexagonal turquoise cupboards',
    'A kitchen with a stove and a sink.',
  ],
  ['A bus\nA second line', 'A bus'],
  ['  ', ''],
])('%j becomes %j', (written, sentence) => expect(oneSentence(written)).toBe(sentence));

test('any text is cut to fit, and never to nothing', () => {
  const texts = fc.oneof(fc.lorem({ maxCount: 60 }), fc.string({ unit: 'grapheme', minLength: 40, maxLength: 200 }));
  const property = fc.property(texts, (text) => {
    const sentence = oneSentence(`A${text}`);
    expect(sentence).toMatch(/^A/);
    expect(packCaption(sentence).length).toBeLessThanOrEqual(MAX_SENTENCE_BYTES);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a model stops at the end of a sentence, or where the rest would be cut', () => {
  const written = [' A cat on', ' A view of St.', ' A cat on a mat.', ' A cat and'.repeat(30)];
  expect(written.map(isEnough)).toEqual([false, false, true, true]);
});
