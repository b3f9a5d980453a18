/** The changes that a user can make to their own signers, each from one state to the next. */
import { MetasealError } from '../errors.ts';
import type { KnownSigner } from './known-signer.ts';
import { checkSignerCount, tidyName, type Trust } from './signer.ts';
import { originOf } from './source.ts';
import type { OwnEntry, TrustState } from './state.ts';

/** Opens the origin of an imported name, so that a file called `example.org` cannot pose as that domain. */
export const FILE_ORIGIN = 'file:';

export function setTrust(state: TrustState, publicKey: string, trust: Trust): TrustState {
  const revoking = trust === 'revoked' ? undefined : listing(state, publicKey, 'revoked');
  if (revoking) {
    throw new MetasealError(
      'revoked-by-list',
      `${revoking} has revoked this key, and a revocation outranks trust. Unsubscribe from it if you disagree.`,
    );
  }
  return amend(state, publicKey, { trust });
}

/** A blank name removes the user's own, so that a subscription's shows again. */
export function setName(state: TrustState, publicKey: string, name: string): TrustState {
  return amend(state, publicKey, { name: tidyName(name), origin: undefined });
}

export function removeSigner(state: TrustState, publicKey: string): TrustState {
  const signers = state.signers.filter((entry) => entry.publicKey !== publicKey);
  const source = listing(state, publicKey);
  if (source && signers.length === state.signers.length) {
    throw new MetasealError(
      'listed-signer',
      `This signer comes from ${source}, and would return with its next refresh. Stop trusting the signer, or unsubscribe.`,
    );
  }
  return { ...state, signers };
}

/** Undoes `removeSigner`. */
export function restoreSigner(state: TrustState, entry: OwnEntry): TrustState {
  return amend(state, entry.publicKey, entry);
}

/**
 * Adds the signers of a file. An import neither lifts a revocation, which an old export would
 * otherwise do unnoticed, nor replaces a name that the user gave.
 */
export function importSigners(state: TrustState, signers: readonly KnownSigner[], fileName?: string): TrustState {
  const entries = new Map(state.signers.map((entry) => [entry.publicKey, entry]));
  for (const { publicKey, trust, name, originals } of signers) {
    const entry = entries.get(publicKey);
    const keepsName = name === undefined || (entry?.name !== undefined && entry.origin === undefined);
    entries.set(publicKey, {
      ...entry,
      publicKey,
      trust: entry?.trust === 'revoked' ? 'revoked' : trust,
      ...(originals && { originals }),
      ...(keepsName ? {} : { name, origin: fileName && FILE_ORIGIN + fileName }),
    });
  }
  checkSignerCount(entries.size);
  return { ...state, signers: [...entries.values()] };
}

function amend(state: TrustState, publicKey: string, change: Partial<OwnEntry>): TrustState {
  const entries = new Map(state.signers.map((entry) => [entry.publicKey, entry]));
  entries.set(publicKey, { ...entries.get(publicKey), ...change, publicKey });
  checkSignerCount(entries.size);
  return { ...state, signers: [...entries.values()].filter(({ trust, name }) => trust ?? name) };
}

/** The origin of the first subscription that lists the key. */
function listing(state: TrustState, publicKey: string, trust?: Trust): string | undefined {
  const found = state.subscriptions.find(({ signers }) =>
    signers.some((signer) => signer.publicKey === publicKey && (!trust || signer.trust === trust)),
  );
  return found && originOf(found.url);
}
