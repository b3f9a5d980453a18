import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { englishMessages } from '../../scripts/extension-assets.ts';
import type { Verdict } from '../../src/pipeline/verdict/verdict.ts';
import { describeVerdict, fillMessage, STATUS_TONES } from '../../src/pipeline/verdict/wording.ts';

const signed = (status: string, match: string, adjustments: unknown[] = []) =>
  ({
    status,
    signer: { trust: 'trusted', name: 'NAME' },
    caption: 'CAPTION',
    proof: 'thumbnail',
    content: { match, adjustments },
  }) as Verdict;

test('the headline names what was undone', () => {
  const verdict = signed('verified', 'same', [{ kind: 'mirrored' }, { kind: 'cropped', missingPercent: 6.2 }]);
  expect(describeVerdict(verdict).headline).toBe('Verified (mirrored; cropped, 6% missing)');
});

test('only verified is good', () => {
  expect(Object.entries(STATUS_TONES).filter(([, tone]) => tone === 'good')).toEqual([['verified', 'good']]);
});

test.each([
  ['altered', 'altered'],
  ['mismatch', 'different'],
])('%s clears the signer, and quotes nothing from the seal', (status, match) => {
  const wording = describeVerdict(signed(status, match));
  expect(wording.explanation).toContain('The signer did not seal this');
  expect(JSON.stringify(wording)).not.toMatch(/NAME|CAPTION/);
});

test('a missing key is no accusation', () => {
  const wording = describeVerdict({ status: 'invalid', reason: 'no-matching-key', qr: {} });
  expect([wording.tone, ...wording.answers.map(({ tone }) => tone)]).not.toContain('bad');
  expect(describeVerdict({ status: 'invalid', reason: 'signature', qr: {} }).tone).toBe('bad');
});

test('a value is never read as a placeholder', () => {
  expect(fillMessage('{a} {b}', { a: '{b} $&', b: 'x' })).toBe('{b} $& x');
});

test('every key that the code names is in the locale', async () => {
  const messages = await englishMessages('.');
  const files = ['src/extension', 'entrypoints'].flatMap((root) =>
    readdirSync(root, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => `${root}/${file}`),
  );
  const keys = files.flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/\bt\('(\w+)'/g)].map(([, key]) => key));
  expect(keys.length).toBeGreaterThan(100);
  expect(keys.filter((key) => !(key in messages))).toEqual([]);
});
