import { bytesToHex } from '@noble/hashes/utils.js';
import { expect, test } from 'vitest';
import { judge } from '../../src/pipeline/verdict/verdict.ts';
import { generateKeyPair } from '../../src/trust/keys/key.ts';

const [publicKey, otherKey] = [0, 1].map(() => bytesToHex(generateKeyPair().publicKey));
const claim = { publicKey, caption: 'a cat', captionSource: 'signer' };
const seal = (match?: string) => ({ kind: 'seal', qr: {}, claim, content: match && { match } }) as never;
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
