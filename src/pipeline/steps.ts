/** The paper's steps one by one, for callers who compose their own flow. `sealFile` and `examineFile` do more. */
import { equalBytes } from '@noble/curves/utils.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Pixels } from '../image/pixels.ts';
import type { InvalidReason, SignedClaim } from '../provenance/claim.ts';
import { readPayload } from '../provenance/read.ts';
import { headerOf } from '../provenance/statement.ts';
import { planThumbnail, type ChosenThumbnail } from '../provenance/thumbnail/choose.ts';
import { hashBins } from '../provenance/thumbnail/commitment.ts';
import { holdInBins } from '../provenance/thumbnail/nudge.ts';
import type { PublicKey } from '../trust/keys/key.ts';
import { gridFor, encodeGrid } from '../watermark/code/grid.ts';
import { decodePattern, type Pattern } from '../watermark/code/qr.ts';
import { residualFor } from '../watermark/embed.ts';
import { findSeal } from '../watermark/extract.ts';
import type { Network } from '../watermark/inn/network.ts';
import { addResidual } from '../watermark/residual.ts';
import { checkSealable, stepsOf, STRENGTHS, workingCopy, type Strength } from '../watermark/strength.ts';

export { decodePattern, encodePattern } from '../watermark/code/qr.ts';
export { sign } from './sign.ts';

export type SignatureCheck =
  /** `claim` is absent for the paper's caption-only payload. */
  | { valid: true; publicKey: string; caption: string; claim?: SignedClaim }
  | { valid: false; reason: InvalidReason | 'newer-format' };

/**
 * Hides any 53x53 or 85x85 QR in a picture, at a fixed strength: no codec is tried. If it holds a format 2 seal
 * of this very picture, the picture is also made to show the signed thumbnail.
 */
export async function embed(
  network: Network,
  pixels: Pixels,
  pattern: Pattern,
  { strength = 'default' }: { strength?: Strength } = {},
): Promise<Pixels> {
  checkSealable(pixels, strength);
  const signs = encodeGrid(gridFor(pattern.size), pattern);
  const thumbnail = signedThumbnailOf(pixels, pattern);
  const hold = thumbnail && holdInBins(thumbnail, STRENGTHS[strength].clearance)();
  return addResidual(pixels, await residualFor(network, workingCopy(pixels), signs, stepsOf(pixels, strength), hold));
}

function signedThumbnailOf(pixels: Pixels, pattern: Pattern): ChosenThumbnail | undefined {
  const payload = decodePattern(pattern);
  const reading = payload && readPayload(payload);
  if (reading?.kind !== 'seal' || !reading.statement.thumbnail) return undefined;
  const chosen = planThumbnail(pixels, reading.statement.outline.texture).choose(reading.statement.carriedBytes);
  return equalBytes(hashBins(headerOf(reading.statement), chosen.bins), reading.statement.thumbnail.hash)
    ? chosen
    : undefined;
}

export async function extract(network: Network, pixels: Pixels): Promise<Pattern | undefined> {
  return (await findSeal(network, pixels))?.decoded?.pattern ?? (network.older && extract(network.older, pixels));
}

/**
 * Checks a payload's signature, and says nothing about any picture. A seal names its own key, which must be
 * `publicKey` if that is given. The paper's caption-only payload names none, so it needs `publicKey`.
 */
export function verifySignature(payload: Uint8Array, publicKey?: PublicKey): SignatureCheck {
  const reading = readPayload(payload);
  if (reading.kind === 'invalid') return { valid: false, reason: reading.reason };
  if (reading.kind === 'newer-format') return { valid: false, reason: reading.kind };
  const wanted = publicKey && bytesToHex(publicKey);
  if (reading.kind === 'seal' && (wanted === undefined || wanted === reading.claim.publicKey)) {
    return { valid: true, publicKey: reading.claim.publicKey, caption: reading.claim.caption, claim: reading.claim };
  }
  if (reading.kind === 'caption-only' && wanted !== undefined && reading.keys.includes(wanted)) {
    return { valid: true, publicKey: wanted, caption: reading.caption };
  }
  return { valid: false, reason: 'no-matching-key' };
}
