import { expect, test } from 'vitest';
import { describeOverflow } from '../../src/pipeline/caption-room.ts';
import { packCaption } from '../../src/provenance/caption-packing.ts';

test.each(['里斯本', 'Lisbon in May. ', '👩‍👩‍👧'])('says how much of a caption of %s fits', (words) => {
  const characters = Array.from(new Intl.Segmenter().segment(words.repeat(13)), ({ segment }) => segment);
  const [excess, fits] = describeOverflow(characters.join(''), 56).match(/\d+/g)!.map(Number);
  const packed = (count: number) => packCaption(characters.slice(0, count).join('')).length;
  expect(excess + fits).toBe(characters.length);
  expect(packed(fits)).toBeLessThanOrEqual(56);
  expect(packed(fits + 1)).toBeGreaterThan(56);
});
