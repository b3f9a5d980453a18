/** Reads any bytes that a QR may hold: a seal of this or a newer format, or the paper's caption-only JSON. */
import { equalBytes } from '@noble/curves/utils.js';
import { bytesToHex, hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { MetasealError } from '../errors.ts';
import type { InvalidReason, SignedClaim } from './claim.ts';
import { keyIdOf, keysThatFit, plainSignature, recoverKey, SIGNATURE_BYTES } from './ecdsa.ts';
import { decodeStatement, HEADER_BYTES, KEY_ID, MAGIC, NEWEST_FORMAT, type Statement } from './statement.ts';

export type Reading =
  | { kind: 'seal'; claim: SignedClaim; statement: Statement }
  | { kind: 'caption-only'; caption: string; signature: string; keys: string[] }
  | { kind: 'newer-format'; format: number }
  | { kind: 'invalid'; reason: InvalidReason };

const PaperPayload = v.object({ caption: v.string(), signature: v.pipe(v.string(), v.regex(/^(?:[\da-f]{2})+$/i)) });

function readPaperPayload(payload: Uint8Array): Reading {
  try {
    const { caption, signature } = v.parse(
      PaperPayload,
      JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(payload)),
    );
    const keys = keysThatFit(utf8ToBytes(caption), hexToBytes(signature)).map((key) => bytesToHex(key));
    return keys.length > 0
      ? { kind: 'caption-only', caption, signature, keys }
      : { kind: 'invalid', reason: 'signature' };
  } catch {
    return { kind: 'invalid', reason: 'payload' };
  }
}

function readSeal(payload: Uint8Array): Reading {
  const [body, signature] = [payload.subarray(0, -SIGNATURE_BYTES), payload.subarray(-SIGNATURE_BYTES)];
  const key = recoverKey(body, signature);
  if (!key || !equalBytes(keyIdOf(key), body.subarray(KEY_ID.offset, KEY_ID.offset + KEY_ID.length))) {
    return { kind: 'invalid', reason: 'signature' };
  }
  try {
    const statement = decodeStatement(body);
    const { format, caption, captionSource, date, width, height } = statement;
    const signed = { publicKey: bytesToHex(key), signature: bytesToHex(plainSignature(signature)) };
    const claim = { format, ...signed, caption, captionSource, date: date.toISOString(), width, height };
    return { kind: 'seal', claim, statement };
  } catch (error) {
    if (error instanceof MetasealError) return { kind: 'invalid', reason: 'payload' };
    throw error;
  }
}

export function readPayload(payload: Uint8Array): Reading {
  if (payload[0] !== MAGIC) return readPaperPayload(payload);
  if (payload[1] > NEWEST_FORMAT) return { kind: 'newer-format', format: payload[1] };
  if (payload[1] === 0 || payload.length < HEADER_BYTES + SIGNATURE_BYTES)
    return { kind: 'invalid', reason: 'payload' };
  return readSeal(payload);
}
