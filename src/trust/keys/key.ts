/** P-256 keys as raw bytes, and the fingerprint by which people compare them. */
import { p256 } from '@noble/curves/nist.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, concatBytes, hexToBytes } from '@noble/hashes/utils.js';

/** The 32-byte secret scalar. */
export type PrivateKey = Uint8Array;
/** The 65-byte uncompressed point (SEC 1). */
export type PublicKey = Uint8Array;

export interface KeyPair {
  privateKey: PrivateKey;
  publicKey: PublicKey;
}

/** The DER that precedes an uncompressed P-256 point in a SubjectPublicKeyInfo (RFC 5480). */
const SPKI_PREFIX = hexToBytes('3059301306072a8648ce3d020106082a8648ce3d030107034200');

/** The paper's KeyGen. */
export function generateKeyPair(): KeyPair {
  const privateKey = p256.utils.randomSecretKey();
  return { privateKey, publicKey: publicKeyOf(privateKey) };
}

export function publicKeyOf(privateKey: PrivateKey): PublicKey {
  return p256.getPublicKey(privateKey, false);
}

export function spkiOf(publicKey: PublicKey): Uint8Array {
  return concatBytes(SPKI_PREFIX, publicKey);
}

/** SHA-256 of the uncompressed SPKI DER in lower-case hex, as `openssl` computes it. */
export function keyFingerprint(publicKey: PublicKey): string {
  return bytesToHex(sha256(spkiOf(publicKey)));
}
