/** Payloads that a forger can make from a signed one without the key, and the paper's caption-only kind. */
import { p256 } from '@noble/curves/nist.js';
import { bytesToNumberBE, numberToBytesBE } from '@noble/curves/utils.js';
import { bytesToHex, concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { judge, type Status } from '../../../src/pipeline/verdict/verdict.ts';
import { keyIdOf } from '../../../src/provenance/ecdsa.ts';
import { KEY_ID } from '../../../src/provenance/statement.ts';
import { readPayload } from '../../../src/provenance/read.ts';
import { CLAIM, OTHER_SIGNER, PRIVATE_KEY, TRUSTED } from '../signer.ts';

/** The bytes of s, which end a payload. Its top bit is the recovery bit. */
const S_BYTES = 32;

export function captionOnlyPayload(): Uint8Array {
  const signature = bytesToHex(p256.sign(utf8ToBytes(CLAIM.caption), PRIVATE_KEY, { format: 'der' }));
  return utf8ToBytes(JSON.stringify({ caption: CLAIM.caption, signature }));
}

export function withBitFlipped(payload: Uint8Array, bit: number): Uint8Array {
  return payload.map((byte, at) => (at === bit >> 3 ? byte ^ (0x80 >> (bit & 7)) : byte));
}

/** ECDSA's twin signature (r, n - s) with either top bit, a change of length, and another trusted key's id. */
export function malleated(payload: Uint8Array): Uint8Array[] {
  const s = bytesToNumberBE(payload.subarray(-S_BYTES)) % 2n ** 255n;
  const twin = concatBytes(payload.subarray(0, -S_BYTES), numberToBytesBE(p256.Point.Fn.ORDER - s, S_BYTES));
  const relabelled = payload.slice();
  relabelled.set(keyIdOf(OTHER_SIGNER.publicKey), KEY_ID.offset);
  const topBit = 8 * (payload.length - S_BYTES);
  return [
    twin,
    withBitFlipped(twin, topBit),
    payload.subarray(0, -1),
    concatBytes(payload, Uint8Array.of(0)),
    relabelled,
  ];
}

/** The verdict on a bare payload: `signature-only` if its signature is valid under any key at all. */
export function statusOfPayload(payload: Uint8Array): Status {
  return judge({ ...readPayload(payload), qr: {} }, TRUSTED).status;
}
