import { describe, expect, it } from 'vitest';
import { importSigners, removeSigner, setName, setTrust } from '../../src/trust/changes.ts';
import { findSigner } from '../../src/trust/find.ts';
import { knownSigners, resolveSigners } from '../../src/trust/resolve.ts';
import { originOf, subscriptionUrl } from '../../src/trust/source.ts';
import { readTrustState, type Subscription, type TrustState } from '../../src/trust/state.ts';
import { subscribe } from '../../src/trust/subscriptions.ts';
import { nodeKey } from './keys/samples.ts';

const [first, second] = [nodeKey(), nodeKey()];
const [a, b] = [first.point, second.point];
const empty = readTrustState(undefined);
const listing = (state: TrustState, source: string, ...signers: Subscription['signers']) =>
  subscribe(state, { url: subscriptionUrl(source), signers, fetchedAt: new Date().toISOString() });
const planet = listing(empty, 'planet.example', { publicKey: a, trust: 'trusted', name: 'Daily Planet' });

it('trusts nobody at first, nor a key that only has a name', () => {
  expect(knownSigners(empty)).toEqual([]);
  expect(knownSigners(setName(empty, a, 'Ann'))).toEqual([{ publicKey: a, trust: 'untrusted', name: 'Ann' }]);
});

it('says where a name came from, and prefers the user’s', () => {
  expect(knownSigners(planet)).toMatchObject([{ name: 'Daily Planet', origin: 'planet.example' }]);
  const named = setName(planet, a, 'Picture desk');
  expect(knownSigners(named)).toEqual([{ publicKey: a, trust: 'trusted', name: 'Picture desk' }]);
  expect(setName(named, a, ' ')).toEqual(planet);
  const imported = importSigners(empty, [{ publicKey: a, trust: 'trusted', name: 'Desk' }], 'planet.example');
  expect(knownSigners(imported)[0].origin).toBe('file:planet.example');
});

it('lets a revocation from any source win, and names that source', () => {
  const revoked = listing(setTrust(planet, a, 'trusted'), 'team.example', { publicKey: a, trust: 'revoked' });
  expect(resolveSigners(revoked)).toMatchObject([{ trust: 'revoked', decidedBy: 'team.example' }]);
  expect(() => setTrust(revoked, a, 'trusted')).toThrow(/team\.example has revoked/);
  expect(knownSigners(setTrust(planet, a, 'revoked'))[0].trust).toBe('revoked');
});

it('lets the user overrule a list’s trust, and go back to it', () => {
  const overruled = setTrust(planet, a, 'untrusted');
  expect(knownSigners(overruled)[0].trust).toBe('untrusted');
  expect(removeSigner(overruled, a)).toEqual(planet);
  expect(() => removeSigner(planet, a)).toThrow(/comes from planet\.example/);
});

it('keeps a revocation and the user’s name through an import', () => {
  const state = setName(setTrust(empty, a, 'revoked'), a, 'Stolen');
  expect(importSigners(state, [{ publicKey: a, trust: 'trusted', name: 'Fine' }], 'old.json')).toEqual(state);
});

describe('look-alike names', () => {
  it('marks both names when two lists give them to different keys', () => {
    const state = listing(planet, 'other.example', { publicKey: b, trust: 'trusted', name: 'Dаily Plаnet' });
    const [genuine, imitation] = knownSigners(state).map(({ name }) => name!.replaceAll(' ', ''));
    expect(genuine).toBe(`DailyPlanet[key${first.fingerprint.slice(0, 16)}]`);
    expect(imitation).toContain(second.fingerprint.slice(0, 16));
  });

  it('leaves the user’s own name as it is', () => {
    const names = knownSigners(setName(planet, b, 'Daily Planet')).map(({ name }) => name);
    expect(names).toEqual(['Daily Planet', expect.stringContaining('[key ')]);
  });

  it('lets one publisher give one name to several keys', () => {
    const keys = [a, b].map((publicKey) => ({ publicKey, trust: 'trusted' as const, name: 'Desk' }));
    expect(knownSigners(listing(empty, 'planet.example', ...keys)).map(({ name }) => name)).toEqual(['Desk', 'Desk']);
  });

  it('never takes a name for the fingerprint that it spells', () => {
    const signers = knownSigners(setName(planet, b, first.fingerprint));
    expect(findSigner(signers, first.fingerprint).publicKey).toBe(a);
  });
});

describe('addresses', () => {
  it.each([
    [' Planet.Example ', 'planet.example'],
    ['https://planet.example/', 'planet.example'],
    ['plаnet.example', 'xn--plnet-5ve.example'],
    ['files.example/planet.example', 'https://files.example/planet.example'],
    ['https://team.example/list.json?token=secret#top', 'https://team.example/list.json'],
  ])('shows %s as %s', (typed, origin) => expect(originOf(subscriptionUrl(typed))).toBe(origin));

  it.each(['http://planet.example', 'file:///list.json', 'planet.example@other.example', 'Daily Planet', ''])(
    'refuses %j',
    (typed) => expect(() => subscriptionUrl(typed)).toThrow(/address/),
  );
});

it('refuses a stored state that is newer or damaged', () => {
  expect(readTrustState(JSON.parse(JSON.stringify(planet)))).toEqual(planet);
  expect(() => readTrustState({ version: 2 })).toThrow(/newer release/);
  expect(() => readTrustState({ ...empty, signers: [{ publicKey: first.fingerprint }] })).toThrow(/damaged/);
});
