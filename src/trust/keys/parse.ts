/** Reads keys in whatever form they come: PEM, DER, bare base64 or JWK, in any common text encoding. */
import { hexToBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { parseJson } from '../../text/json.ts';
import { decryptPkcs8 } from './encryption.ts';
import { jwkMembers, readJwk, type Jwk } from './jwk.ts';
import type { PrivateKey, PublicKey } from './key.ts';
import { readBase64, readPem } from './pem.ts';
import { toPublicKey } from './point.ts';
import { notAKey, otherKeyType, privateForPublic, publicForPrivate } from './refusals.ts';
import { readPkcs8, readSec1, readSpki, structureOf } from './structures.ts';

/** A key takes a few hundred bytes; the rest is room for comments. */
export const MAX_KEY_BYTES = 100_000;

/** A key in DER, not yet read, or one from a JWK or the hex point that a JSON verdict holds. */
type Found = Uint8Array | Jwk;

/** Reads SEC1, PKCS#8 or JWK. An encrypted key without its passphrase throws `passphrase-needed`. */
export async function parsePrivateKey(input: Uint8Array | string, passphrase?: string): Promise<PrivateKey> {
  checkSize(input);
  const found = findKeys(input).filter(isPrivate);
  if (found.length === 0) throw publicForPrivate();
  const key = theOnly(found);
  if (!(key instanceof Uint8Array)) return key.privateKey as PrivateKey;
  const structure = structureOf(key);
  if (structure === 'encrypted') return decryptPkcs8(key, passphrase);
  return structure === 'sec1' ? readSec1(key) : readPkcs8(key);
}

/** Reads one SPKI or JWK. */
export function parsePublicKey(input: Uint8Array | string): PublicKey {
  checkSize(input);
  return theOnly(parsePublicKeys(input));
}

/** Reads every key of a PEM bundle or a JWK set. The caller bounds the size. */
export function parsePublicKeys(input: Uint8Array | string): PublicKey[] {
  return findKeys(input).map((key) => {
    if (isPrivate(key)) throw privateForPublic();
    return key instanceof Uint8Array ? readSpki(key) : key.publicKey;
  });
}

/** A DER sequence opens with the character "0", and a key in it has a tag that is no text. */
export function isDer(input: Uint8Array | string): input is Uint8Array {
  return typeof input !== 'string' && input[0] === 0x30 && input.subarray(1, 8).some((byte) => byte > 0 && byte < 7);
}

export function isJson(text: string): boolean {
  return /^\s*[[{]/.test(text);
}

function findKeys(input: Uint8Array | string): Found[] {
  const found = isDer(input) ? [input] : findInText(decodeText(input).trim());
  if (found.length === 0) throw notAKey('a file with no key in it');
  return found;
}

function findInText(text: string): Found[] {
  if (text === '') throw notAKey('empty');
  if (isJson(text)) return jwkMembers(parseJson(text)).map(readJwk);
  if (/^(ssh|ecdsa)-|BEGIN (OPENSSH|SSH2)/.test(text)) throw otherKeyType('an SSH key');
  if (text.includes('-----')) {
    // `openssl ecparam -genkey` writes the curve's name in a block of its own.
    return readPem(text).flatMap(({ label, der }) => (label === 'EC PARAMETERS' ? [] : [der]));
  }
  if (/^M[\w+/=\s-]{40,}$/.test(text)) return [readBase64(text)];
  if (/^04[0-9a-f]{128}$/i.test(text)) return [{ publicKey: toPublicKey(hexToBytes(text)) }];
  if (/^[0-9a-f\s:]{64,95}$/i.test(text)) throw notAKey('a fingerprint or a bare number, not a whole key');
  if (text.startsWith('<')) throw notAKey('a web page, not a key');
  throw notAKey(/"(kty|signers)"/.test(text) ? 'JSON with other text before it, which must go' : 'not a key');
}

function isPrivate(key: Found): boolean {
  return key instanceof Uint8Array ? structureOf(key) !== 'spki' : key.privateKey !== undefined;
}

function theOnly<Key>(keys: Key[]): Key {
  if (keys.length === 1) return keys[0];
  throw new MetasealError('several-keys', `This holds ${keys.length} keys. Put the one to use in a file of its own.`);
}

function checkSize({ length }: Uint8Array | string): void {
  if (length > MAX_KEY_BYTES) throw notAKey(`too large for a key (over ${MAX_KEY_BYTES / 1000} kB)`);
}
