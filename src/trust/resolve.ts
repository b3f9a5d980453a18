/** Merges a user's own entries and their subscriptions into one answer for each key. */
import { shortFingerprint } from '../text/display.ts';
import { nameSkeleton } from '../text/look-alike.ts';
import type { KnownSigner } from './known-signer.ts';
import { fingerprintOf } from './signer.ts';
import { originOf } from './source.ts';
import type { OwnEntry, TrustState } from './state.ts';

export interface ResolvedSigner extends KnownSigner {
  /** The user has an entry of their own for the key, which they can remove. */
  own: boolean;
  /** The subscription that decided `trust`. Absent if the user did. */
  decidedBy?: string;
  /** Another source gives a different key a name that looks like this one. */
  lookAlike: boolean;
}

interface Statement extends OwnEntry {
  subscription?: string;
}

/**
 * A revocation from any source wins, since a stolen key must not stay trusted through a second,
 * outdated list. Otherwise the user's word counts, and then the subscriptions in the order added.
 */
export function resolveSigners(state: TrustState): ResolvedSigner[] {
  const listed = state.subscriptions.flatMap(({ url, signers }) => {
    const origin = originOf(url);
    return signers.map((signer) => ({ ...signer, origin, subscription: origin }));
  });
  const byKey = groupBy<Statement>([...state.signers, ...listed], ({ publicKey }) => publicKey);
  const signers = byKey.map(resolveKey);
  const named = signers.filter(({ name }) => name !== undefined);
  for (const group of groupBy(named, ({ name = '' }) => nameSkeleton(name))) {
    // One source may give several keys the very same name: that is how a publisher changes keys.
    const lookAlike = group.some(({ name, origin }) => name !== group[0].name || origin !== group[0].origin);
    for (const signer of group) signer.lookAlike = lookAlike;
  }
  return signers;
}

/** The signers for `judge`. A look-alike name carries the start of its fingerprint wherever it is shown. */
export function knownSigners(state: TrustState): KnownSigner[] {
  return resolveSigners(state).map(({ publicKey, trust, name, origin, originals, lookAlike }) => ({
    publicKey,
    trust,
    name: lookAlike && origin ? `${name} [key ${shortFingerprint(fingerprintOf({ publicKey }))}]` : name,
    origin,
    ...(originals && { originals }),
  }));
}

/** What an export holds: the user's own signers, or all, under their plain names. */
export function exportableSigners(state: TrustState, subscribed: boolean): KnownSigner[] {
  return resolveSigners(state).filter(({ own }) => own || subscribed);
}

function resolveKey(statements: Statement[]): ResolvedSigner {
  const decisive =
    statements.find(({ trust }) => trust === 'revoked') ??
    statements.find(({ trust, subscription }) => trust === 'trusted' || (trust && !subscription));
  const naming = statements.find(({ name }) => name !== undefined);
  // A source that does not trust a key has no say in where its originals are fetched from.
  const { originals } = statements.find((own) => own.trust === 'trusted' && own.originals) ?? {};
  return {
    ...(originals && { originals }),
    publicKey: statements[0].publicKey,
    trust: decisive?.trust ?? 'untrusted',
    name: naming?.name,
    origin: (naming ?? statements[0]).origin,
    own: statements[0].subscription === undefined,
    decidedBy: decisive?.subscription,
    lookAlike: false,
  };
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
