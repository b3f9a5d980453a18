/** P-256 keys as JSON Web Keys (RFC 7517, RFC 7518). */
import { concatBytes } from '@noble/hashes/utils.js';
import { base64urlnopad } from '@scure/base';
import { quoteText } from '../../text/display.ts';
import { isRecord } from '../../text/json.ts';
import { keyFingerprint, type PrivateKey, type PublicKey } from './key.ts';
import { readBase64 } from './pem.ts';
import { fitNumber, toPrivateKey, toPublicKey } from './point.ts';
import { damagedKey, notAKey, otherCurve, otherKeyType } from './refusals.ts';

export interface Jwk {
  publicKey: PublicKey;
  privateKey?: PrivateKey;
}

export function readJwk(jwk: unknown): Jwk {
  if (!isRecord(jwk) || typeof jwk.kty !== 'string') throw notAKey('JSON that holds no key');
  const { x, y, d } = jwk;
  const [kty, crv] = [jwk.kty, jwk.crv].map((name) => (typeof name === 'string' ? name.trim().toUpperCase() : ''));
  if (crv && crv !== 'P-256') throw otherCurve(`the curve ${quoteText(String(jwk.crv).slice(0, 30))}`);
  if (kty !== 'EC') throw otherKeyType(`a key of the type ${quoteText(jwk.kty.slice(0, 30))}`);
  if (!crv || typeof x !== 'string' || typeof y !== 'string') throw damagedKey('it lacks crv, x or y');
  const publicKey = toPublicKey(concatBytes(Uint8Array.of(4), fitNumber(readBase64(x)), fitNumber(readBase64(y))));
  return typeof d === 'string' ? { publicKey, privateKey: toPrivateKey(readBase64(d), publicKey) } : { publicKey };
}

/** The members of a JWK set, of a bare array, or the one key. */
export function jwkMembers(json: unknown): unknown[] {
  const keys = isRecord(json) ? json.keys : json;
  return Array.isArray(keys) ? keys : [json];
}

export function publicKeyJwk(publicKey: PublicKey): Record<'kty' | 'crv' | 'x' | 'y' | 'kid', string> {
  return {
    kty: 'EC',
    crv: 'P-256',
    x: base64urlnopad.encode(publicKey.subarray(1, 33)),
    y: base64urlnopad.encode(publicKey.subarray(33)),
    kid: keyFingerprint(publicKey),
  };
}
