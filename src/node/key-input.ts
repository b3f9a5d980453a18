/** Keys as the library's callers pass them. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { parseSigners } from '../trust/import.ts';
import type { PrivateKey, PublicKey } from '../trust/keys/key.ts';
import { parsePrivateKey, parsePublicKey } from '../trust/keys/parse.ts';
import { toPrivateKey, toPublicKey } from '../trust/keys/point.ts';
import { privateForPublic, publicForPrivate } from '../trust/keys/refusals.ts';
import type { KnownSigner } from '../trust/known-signer.ts';

/** The raw bytes that `generateKeyPair` returns, or the text or bytes of a PEM, DER or JWK file. */
export type KeyInput = Uint8Array | string;

const isScalar = (key: KeyInput): key is Uint8Array => typeof key !== 'string' && key.length === 32;
const isPoint = (key: KeyInput): key is Uint8Array => typeof key !== 'string' && key.length === 65 && key[0] === 4;

function checked(key: KeyInput): KeyInput {
  if (typeof key === 'string' || ArrayBuffer.isView(key)) return key;
  throw new MetasealError('no-key', "No key was given. Pass one from generateKeyPair, or a key file's text or bytes.");
}

export async function privateKeyFrom(input: KeyInput, passphrase?: string): Promise<PrivateKey> {
  const key = checked(input);
  if (isPoint(key)) throw publicForPrivate();
  return isScalar(key) ? toPrivateKey(key) : parsePrivateKey(key, passphrase);
}

export function publicKeyFrom(input: KeyInput): PublicKey {
  const key = checked(input);
  if (isScalar(key)) throw privateForPublic();
  return isPoint(key) ? toPublicKey(key) : parsePublicKey(key);
}

/** A bare key is trusted. A trust list or a signer says how far. */
export function signersFrom(entry: KeyInput | KnownSigner): KnownSigner[] {
  if (typeof entry === 'object' && entry !== null && 'trust' in entry) {
    // A revocation must not miss its key over a difference in spelling.
    return [{ ...entry, publicKey: bytesToHex(publicKeyFrom(entry.publicKey)) }];
  }
  const key = checked(entry);
  return isScalar(key) || isPoint(key)
    ? [{ publicKey: bytesToHex(publicKeyFrom(key)), trust: 'trusted' }]
    : parseSigners(key);
}
