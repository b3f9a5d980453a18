/** Writes signers for others to import or subscribe to. */
import { hexToBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { safeJson } from '../text/display.ts';
import { publicKeyJwk } from './keys/jwk.ts';
import { publicKeyPem } from './keys/write.ts';
import type { KnownSigner } from './known-signer.ts';
import { writeTrustList } from './list.ts';

export const EXPORT_FORMATS = ['json', 'pem', 'jwk'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** PEM and JWK cannot mark a key as revoked, so they get the trusted keys alone. */
export function writeSigners(signers: readonly KnownSigner[], format: ExportFormat): string {
  if (format === 'json') return writeTrustList(signers);
  const trusted = signers.filter(({ trust }) => trust === 'trusted');
  if (trusted.length === 0) {
    throw new MetasealError('nothing-to-export', 'PEM and JWK hold trusted keys only, and there are none. Use JSON.');
  }
  if (format === 'pem') return trusted.map(({ publicKey }) => publicKeyPem(hexToBytes(publicKey))).join('');
  const keys = trusted.map(({ publicKey, name }) => ({ ...publicKeyJwk(hexToBytes(publicKey)), name }));
  return `${safeJson({ keys }, 2)}\n`;
}
