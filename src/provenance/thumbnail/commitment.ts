/**
 * What a seal says of its thumbnail. The thumbnail itself does not travel, since a copy is its own thumbnail: the
 * seal holds a hash of the bins, and a verifier who finds bins with that hash knows the signed thumbnail exactly.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../../errors.ts';
import type { BinWidths } from './bins.ts';
import { WORDS } from './parity.ts';

const HASH_BYTES = 16;
/** Each width takes four bits, from this up. */
const MIN_WIDTH = 4;

const DOMAIN = utf8ToBytes('metaseal thumbnail\0');

export interface Commitment {
  widths: BinWidths;
  hash: Uint8Array;
  /** The correction of the syndrome's first rows. Often empty. */
  carried: Uint8Array;
}

/** `salt` is the statement's header, so that one search for a second preimage cannot serve for many seals. */
export function hashBins(salt: Uint8Array, bins: Uint8Array): Uint8Array {
  return sha256(concatBytes(DOMAIN, salt, bins)).slice(0, HASH_BYTES);
}

export function commitmentBytes(carriedBytes: number): number {
  return 1 + HASH_BYTES + (carriedBytes > 0 ? 1 + carriedBytes : 0);
}

export function encodeCommitment({ widths, hash, carried }: Commitment): Uint8Array {
  const counted = carried.length > 0 ? [carried.length, ...carried] : [];
  return Uint8Array.of(((widths.luma - MIN_WIDTH) << 4) | (widths.colour - MIN_WIDTH), ...hash, ...counted);
}

/** Reads a commitment from the start of `bytes`. The header says whether it `carries` a correction. */
export function decodeCommitment(bytes: Uint8Array, carries: boolean): Commitment {
  const count = carries ? bytes[1 + HASH_BYTES] : 0;
  if ((carries && !(count >= 1 && count <= 4 * WORDS)) || bytes.length < commitmentBytes(count)) {
    throw new MetasealError('payload-malformed', "The thumbnail's commitment is malformed.");
  }
  return {
    widths: { luma: MIN_WIDTH + (bytes[0] >> 4), colour: MIN_WIDTH + (bytes[0] & 15) },
    hash: bytes.slice(1, 1 + HASH_BYTES),
    carried: bytes.slice(2 + HASH_BYTES, 2 + HASH_BYTES + count),
  };
}
