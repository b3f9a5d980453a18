import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MetasealError } from '../../src/errors.ts';
import { writeSigners } from '../../src/trust/export.ts';
import { parseSigners } from '../../src/trust/import.ts';
import type { KnownSigner } from '../../src/trust/known-signer.ts';
import { MAX_LIST_BYTES, MAX_SIGNERS, TRUST_LEVELS } from '../../src/trust/signer.ts';
import { nodeKey, SAVED_AS } from './keys/samples.ts';
import { listOf } from './publisher.ts';

const [desk, stolen, stringer] = [nodeKey(), nodeKey(), nodeKey()];
const signers: KnownSigner[] = [
  { publicKey: desk.point, trust: 'trusted', name: 'Bildredaktion Zürich' },
  { publicKey: stolen.point, trust: 'revoked', name: '写真部' },
  { publicKey: stringer.point, trust: 'untrusted' },
];
const written = writeSigners(signers, 'json');

it.each(Object.entries(SAVED_AS))('reads a list saved as %s', (_, save) => {
  expect(parseSigners(save(written))).toEqual(signers);
});

it('takes a key as base64, PEM or JWK, and trusts it unless told otherwise', () => {
  const keys = [desk.spki.toString('base64'), desk.pem, desk.publicKey.export({ format: 'jwk' })];
  expect(parseSigners(listOf(keys.map((key) => ({ key }))))).toEqual(
    keys.map(() => ({ publicKey: desk.point, trust: 'trusted' })),
  );
});

it('exports only trusted keys to the formats that cannot revoke', () => {
  expect(writeSigners(signers, 'pem')).toBe(desk.pem);
  const jwks = writeSigners(signers, 'jwk');
  expect(JSON.parse(jwks).keys).toMatchObject([desk.publicKey.export({ format: 'jwk' })]);
  expect(parseSigners(jwks)).toEqual([signers[0]]);
  expect(() => writeSigners(signers.slice(1), 'pem')).toThrow(/there are none/);
});

it('reads PEM files that were joined, each with its byte-order mark', () => {
  const points = parseSigners(Buffer.from(`\ufeff${desk.pem}\ufeff${stolen.pem}`)).map(({ publicKey }) => publicKey);
  expect(points).toEqual([desk.point, stolen.point]);
});

it('reads the largest list, also in UTF-16', () => {
  const full = writeSigners(Array(MAX_SIGNERS).fill({ ...signers[0], name: 'n'.repeat(120) }), 'json');
  expect(parseSigners(SAVED_AS['UTF-16LE with a mark'](full))).toHaveLength(MAX_SIGNERS);
});

it.each([
  ['a misspelt revocation', listOf([{ key: desk.pem, trust: 'revoke' }]), /signers\.0\.trust/],
  ['a revocation in an unknown member', listOf([{ key: desk.pem, revoked: true }]), /signers\.0\.revoked/],
  ['one bad key among good ones', listOf([{ key: desk.pem }, { key: nodeKey('P-384').pem }]), /Signer 2.*P-384/],
  [
    'a revocation in a JWK',
    JSON.stringify({ ...desk.publicKey.export({ format: 'jwk' }), revoked: true }),
    /JWK cannot/,
  ],
  ['a comment before the JSON', `// Our keys\n${written}`, /other text before it/],
  ['a private key', listOf([{ key: desk.pkcs8 }]), /keep it secret/],
  ['a fingerprint of another key', listOf([{ key: desk.pem, fingerprint: stolen.fingerprint }]), /not that of the key/],
  ['a fingerprint in place of a key', listOf([{ key: desk.fingerprint }]), /not a whole key/],
  ['a name that is too long', listOf([{ key: desk.pem, name: 'n'.repeat(121) }]), /120 characters/],
  ['a newer version', written.replace('"version": 1', '"version": 2'), /Update metaseal/],
  ['a cut-off list', written.slice(0, 200), /not valid JSON/],
  ['other JSON', '{"name": "metaseal"}', /holds no key/],
  ['a legacy code page', Buffer.from(written, 'latin1'), /save it again as UTF-8/],
  ['too many signers', listOf(Array(MAX_SIGNERS + 1).fill({ key: '' })), /at most 10,000 signers/],
  ['too many PEM keys', desk.pem.repeat(MAX_SIGNERS + 1), /at most 10,000 signers/],
  ['too many bytes', new Uint8Array(MAX_LIST_BYTES + 1), /at most 10 MB/],
])('refuses %s', (_, input, words) => expect(() => parseSigners(input)).toThrow(words));

describe('properties', () => {
  const SEEDED = { seed: 11, numRuns: 1000 };
  const points = signers.map(({ publicKey }) => publicKey);

  it('any bytes give listed keys or a typed error that is safe to print', () => {
    const damaged = fc
      .tuple(fc.nat(written.length), fc.nat(3), fc.string({ unit: 'binary', maxLength: 2 }))
      .map(([at, cut, insert]) => written.slice(0, at) + insert + written.slice(at + cut));
    const member = fc.oneof(fc.jsonValue(), fc.constantFrom(desk.pem, 'revoked', '\x1b[2J'));
    const entry = fc.dictionary(fc.constantFrom('key', 'name', 'trust', 'fingerprint', '__proto__', '\x07'), member);
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array(), fc.json(), damaged, fc.array(entry).map(listOf)), (input) => {
        let found;
        try {
          found = parseSigners(input);
        } catch (error) {
          expect(error).toBeInstanceOf(MetasealError);
          expect((error as Error).message).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
          return;
        }
        for (const { publicKey } of found) expect(points).toContain(publicKey);
      }),
      SEEDED,
    );
  });

  it('a written list reads back the same', () => {
    const name = fc.string({ unit: 'binary', minLength: 1, maxLength: 30 }).filter((text) => !/\s/.test(text));
    const signer = fc.record({ publicKey: fc.constantFrom(...points), trust: fc.constantFrom(...TRUST_LEVELS), name });
    fc.assert(
      fc.property(fc.array(signer), (list) => void expect(parseSigners(writeSigners(list, 'json'))).toEqual(list)),
      { ...SEEDED, numRuns: 200 },
    );
  });
});
