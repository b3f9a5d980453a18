import { bytesToHex } from '@noble/hashes/utils.js';
import { expect, test } from 'vitest';
import { judge } from '../../../src/pipeline/verdict/verdict.ts';
import { describeVerdict } from '../../../src/pipeline/verdict/wording.ts';
import { generateKeyPair } from '../../../src/trust/keys/key.ts';

const [publicKey, otherKey] = [0, 1].map(() => bytesToHex(generateKeyPair().publicKey));
const claim = { format: 1, publicKey, caption: 'a cat', captionSource: 'signer' };
const seal = (match?: string) =>
  ({ kind: 'seal', qr: {}, claim, content: match && { match, adjustments: [] } }) as never;
const known = (...trusts: string[]) => trusts.map((trust) => ({ publicKey, trust })) as never;

test.each([
  ['same', ['trusted'], 'verified'],
  ['same', [], 'unknown-signer'],
  ['same', ['untrusted'], 'unknown-signer'],
  ['same', ['untrusted', 'trusted'], 'verified'],
  ['same', ['trusted', 'revoked'], 'revoked'],
  ['altered', ['trusted'], 'altered'],
  ['altered', ['revoked'], 'altered'],
  ['different', ['trusted'], 'mismatch'],
  [undefined, ['trusted'], 'signature-only'],
  [undefined, ['revoked'], 'revoked'],
])('a seal whose picture is %s, by a key known as %j, is %s', (match, trusts, status) => {
  expect(judge(seal(match), known(...trusts)).status).toBe(status);
});

test("another key's trust does not count", () => {
  expect(judge(seal('same'), [{ publicKey: otherKey, trust: 'trusted' }]).status).toBe('unknown-signer');
});

test('a caption-only payload is valid only under a key that was known beforehand', () => {
  const finding = {
    kind: 'caption-only',
    qr: {},
    caption: 'a cat',
    signature: '',
    keys: [otherKey, publicKey],
  } as const;
  expect(judge(finding as never, known('trusted'))).toMatchObject({ status: 'signature-only', signer: { publicKey } });
  expect(judge(finding as never, [])).toMatchObject({ status: 'invalid', reason: 'no-matching-key' });
});

const same = (format: number, content: object) =>
  ({
    kind: 'seal',
    qr: {},
    claim: { ...claim, format },
    content: { match: 'same', adjustments: [], ...content },
  }) as never;
const cropped = (missingPercent: number) => ({ adjustments: [{ kind: 'cropped', missingPercent }] });
const part = { x: 0, y: 0.2, width: 1, height: 0.8 };

test.each([
  [1, {}, undefined, 'verified'],
  [1, cropped(40), undefined, 'verified'],
  [1, cropped(41), undefined, 'partial'],
  [1, { adjustments: [{ kind: 'from a later release' }] }, undefined, 'partial'],
  [1, { part }, undefined, 'partial'],
  [1, {}, 'thumbnail', 'partial'],
  [2, {}, undefined, 'partial'],
  [2, { proof: 'outline' }, undefined, 'partial'],
  [2, { proof: 'thumbnail' }, undefined, 'verified'],
  [2, { proof: 'thumbnail', shortfall: 'file-edited' }, undefined, 'verified'],
  [2, { proof: 'thumbnail', shortfall: 'degraded' }, undefined, 'partial'],
  [2, { proof: 'thumbnail', part }, undefined, 'partial'],
  [2, { proof: 'thumbnail' }, 'original', 'partial'],
  [2, { proof: 'original', ...cropped(50) }, 'original', 'verified'],
  [2, { proof: 'exact' }, 'original', 'verified'],
] as const)('format %i with %j, requiring %s, is %s', (format, content, require, status) => {
  expect(judge(same(format, content), known('trusted'), { require }).status).toBe(status);
});

test('trust outranks partial, and no wording of an unproven picture is green', () => {
  for (const [trusts, status] of [
    [[], 'unknown-signer'],
    [['revoked'], 'revoked'],
    [['trusted'], 'partial'],
  ] as const) {
    const verdict = judge(same(2, {}), known(...trusts));
    expect(verdict).toMatchObject({ status, proof: 'outline' });
    const { tone, answers, proof } = describeVerdict(verdict);
    expect([tone, answers[2].tone]).not.toContain('good');
    expect(proof).toContain('No detail is proven');
  }
});
