/** Fixed keys and a fixed date. With both, a picture gets the same seal in every run, so a failure can be repeated. */
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { publicKeyOf, type KeyPair } from '../../src/trust/keys/key.ts';

export const date = new Date('2026-01-01');

export function seededKeys(seed: string): KeyPair {
  const privateKey = sha256(utf8ToBytes(seed));
  return { privateKey, publicKey: publicKeyOf(privateKey) };
}
