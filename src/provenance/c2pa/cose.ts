/** A claim's signature: a COSE_Sign1 (RFC 9052) with a detached payload. */
import { p256 } from '@noble/curves/nist.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { encode } from 'cborg';
import type { PrivateKey } from '../../trust/keys/key.ts';

const HEADER = { algorithm: 1, certificateChain: 33 };
const ES256 = -7;
/** Tag 18, as CBOR. */
const SIGN1_TAG = Uint8Array.of(0xd2);
const SIGNATURE_BYTES = 64;

export interface ClaimSigner {
  reserveSize: number;
  sign(claim: Uint8Array): Uint8Array;
}

/** `chain` is DER, the signer's own certificate first. */
export function claimSigner(privateKey: PrivateKey, chain: readonly Uint8Array[]): ClaimSigner {
  const header = encode(
    new Map<number, unknown>([
      [HEADER.algorithm, ES256],
      [HEADER.certificateChain, chain.length === 1 ? chain[0] : chain],
    ]),
  );
  // The signature has a fixed size, so the room is known beforehand and the pad is empty.
  const wrap = (signature: Uint8Array): Uint8Array =>
    concatBytes(SIGN1_TAG, encode([header, { pad: new Uint8Array() }, null, signature]));
  return {
    reserveSize: wrap(new Uint8Array(SIGNATURE_BYTES)).length,
    sign: (claim) => wrap(p256.sign(encode(['Signature1', header, new Uint8Array(), claim]), privateKey)),
  };
}
