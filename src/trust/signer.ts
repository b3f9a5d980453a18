/** What every source of signers shares: bounds, names and fingerprints. */
import { hexToBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { quoteText } from '../text/display.ts';
import { keyFingerprint } from './keys/key.ts';
import type { KnownSigner } from './known-signer.ts';

export type Trust = KnownSigner['trust'];
export const TRUST_LEVELS = ['trusted', 'untrusted', 'revoked'] as const satisfies Trust[];

/** More than the photographers of the largest agency, and few enough to read in a moment. */
export const MAX_SIGNERS = 10_000;
/** Room for `MAX_SIGNERS` named keys, also in UTF-16. */
export const MAX_LIST_BYTES = 10_000_000;
export const MAX_NAME_LENGTH = 120;

export function fingerprintOf({ publicKey }: { publicKey: string }): string {
  return keyFingerprint(hexToBytes(publicKey));
}

/** A name without stray white space; a blank one is no name. It remains untrusted text. */
export function tidyName(name: string | null | undefined): string | undefined {
  const tidy = name?.trim().replace(/\s+/g, ' ');
  if (tidy && tidy.length > MAX_NAME_LENGTH) {
    throw new MetasealError(
      'name-too-long',
      `The name that starts ${quoteText(tidy.slice(0, 30))} is too long. Shorten it to ${MAX_NAME_LENGTH} characters.`,
    );
  }
  return tidy || undefined;
}

export function countByTrust(signers: readonly KnownSigner[]): Record<Trust, number> {
  const counts = { trusted: 0, untrusted: 0, revoked: 0 };
  for (const { trust } of signers) counts[trust]++;
  return counts;
}

export function checkSignerCount(count: number): void {
  if (count > MAX_SIGNERS) throw tooLarge(`${MAX_SIGNERS.toLocaleString('en')} signers`);
}

export function checkListSize(bytes: number): void {
  if (bytes > MAX_LIST_BYTES) throw tooLarge(`${MAX_LIST_BYTES / 1e6} MB`);
}

function tooLarge(limit: string): MetasealError {
  return new MetasealError(
    'trust-list-too-large',
    `A trust list holds at most ${limit}. Check that it is the right file, or split it into several subscriptions.`,
  );
}
