/** Finds known signers from what a person types. */
import { MetasealError } from '../errors.ts';
import { quoteText } from '../text/display.ts';
import type { KnownSigner } from './known-signer.ts';
import { fingerprintOf } from './signer.ts';

/** The one signer with this exact name, or whose fingerprint starts with these 16 or more digits. */
export function findSigner(signers: readonly KnownSigner[], typed: string): KnownSigner {
  const digits = typed.replace(/[\s:]/g, '').toLowerCase();
  // A name may be made of hex digits, and must not stand in for the key that they belong to.
  const found = /^[0-9a-f]{16,64}$/.test(digits)
    ? signers.filter((signer) => fingerprintOf(signer).startsWith(digits))
    : signers.filter(({ name }) => name === typed.trim());
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw new MetasealError(
      'several-signers',
      `${found.length} signers match ${quoteText(typed)}. Give a fingerprint.`,
    );
  }
  throw new MetasealError(
    'no-such-signer',
    `${quoteText(typed)} is neither a file nor a known signer. Give a public key file, or a name or fingerprint from "metaseal trust list".`,
  );
}
