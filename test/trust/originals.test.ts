import { bytesToHex } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { announce, publishedAddress } from '../../src/trust/announce.ts';
import { importSigners } from '../../src/trust/changes.ts';
import { parseSigners } from '../../src/trust/import.ts';
import type { KnownSigner } from '../../src/trust/known-signer.ts';
import { writeTrustList } from '../../src/trust/list.ts';
import { relativeTo } from '../../src/trust/originals.ts';
import { knownSigners } from '../../src/trust/resolve.ts';
import { readTrustState } from '../../src/trust/state.ts';
import { seededKeys } from '../support/seeded.ts';

const [first, second] = ['first', 'second'].map((name): KnownSigner => ({
  publicKey: bytesToHex(seededKeys(name).publicKey),
  trust: 'trusted',
  name,
}));
const originals = 'https://example.org/originals/';
const addresses = (signers: KnownSigner[]) => signers.map((signer) => signer.originals);
const listWith = (member: unknown) =>
  JSON.stringify({ ...JSON.parse(writeTrustList([first, second])), originals: member });

/** What the first release accepts: any member at the top, and no others than these in a signer. */
const RELEASED = v.object({
  format: v.literal('metaseal-trust-list'),
  version: v.literal(1),
  signers: v.array(
    v.strictObject({
      key: v.string(),
      name: v.nullish(v.string()),
      trust: v.optional(v.picklist(['trusted', 'untrusted', 'revoked'])),
      fingerprint: v.nullish(v.string()),
      comment: v.nullish(v.string()),
    }),
  ),
});

test('an announcement keeps the rest of a list, in a form that the first release accepts', () => {
  const earlier = { ...JSON.parse(writeTrustList([{ ...first, trust: 'revoked' }])), contact: 'the desk' };
  const text = announce({ ...second, originals }, JSON.stringify(earlier));
  expect(parseSigners(text)).toEqual([
    { ...first, trust: 'revoked' },
    { ...second, originals },
  ]);
  expect(JSON.parse(text).contact).toBe('the desk');
  expect(parseSigners(announce({ ...first, originals }, text))[0]).toEqual({ ...first, trust: 'revoked', originals });
  for (const list of [text, announce({ ...first, originals })]) expect(v.is(RELEASED, JSON.parse(list))).toBe(true);
  expect(() => announce(first, '{"keys": []}')).toThrow('not a trust list');
});

test('one address serves all signers, and a faulty member costs the list nothing', () => {
  expect(addresses(parseSigners(listWith(originals)))).toEqual([originals, originals]);
  for (const member of [7, null, [originals], { unknown: originals }]) {
    expect(parseSigners(listWith(member))).toEqual([first, second]);
  }
});

test('a fetched list may point beside itself, but not at the reader’s machine', () => {
  const resolved = (member: string) => relativeTo('https://example.org/a/list.json', parseSigners(listWith(member)))[0];
  expect(resolved('../originals/').originals).toBe(originals);
  expect(resolved('http://127.0.0.1:1/')).toEqual(first);
});

test('the address is stored, and comes only from a source that trusts the key', () => {
  const imported = importSigners(readTrustState(undefined), [{ ...first, originals }, second]);
  const signers = [{ ...second, trust: 'untrusted', originals }];
  const subscriptions = [{ url: 'https://example.org/list.json', fetchedAt: '2026-01-01T00:00:00.000Z', signers }];
  const state = readTrustState(JSON.parse(JSON.stringify({ ...imported, subscriptions })));
  expect(addresses(knownSigners(state))).toEqual([originals, undefined]);
});

test('a typed address is made whole, or refused', () => {
  expect(publishedAddress(' example.org/originals')).toBe(originals);
  for (const typed of ['http://example.org/', 'https://user@example.org/', 'https://example.org/?a', '']) {
    expect(() => publishedAddress(typed)).toThrow('cannot be the address');
  }
});
