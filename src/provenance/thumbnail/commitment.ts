/**
 * What a seal says of its thumbnail. The thumbnail itself does not travel, since a copy is its own thumbnail: the
 * seal holds a hash of the bins, and a verifier who finds bins with that hash knows the signed thumbnail exactly.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import type { BinWidths } from './bins.ts';

const HASH_BYTES = 16;
export const COMMITMENT_BYTES = 1 + HASH_BYTES;
/** Each width takes four bits, from this up. */
const MIN_WIDTH = 4;

const DOMAIN = utf8ToBytes('metaseal thumbnail\0');

export interface Commitment {
  widths: BinWidths;
  hash: Uint8Array;
}

/** `salt` is the statement's header, so that one search for a second preimage cannot serve for many seals. */
export function hashBins(salt: Uint8Array, bins: Uint8Array): Uint8Array {
  return sha256(concatBytes(DOMAIN, salt, bins)).slice(0, HASH_BYTES);
}

export function encodeCommitment({ widths, hash }: Commitment): Uint8Array {
  return Uint8Array.of(((widths.luma - MIN_WIDTH) << 4) | (widths.colour - MIN_WIDTH), ...hash);
}

/** Any `COMMITMENT_BYTES` bytes are one. */
export function decodeCommitment(bytes: Uint8Array): Commitment {
  const widths = { luma: MIN_WIDTH + (bytes[0] >> 4), colour: MIN_WIDTH + (bytes[0] & 15) };
  return { widths, hash: bytes.slice(1, COMMITMENT_BYTES) };
}
