/** The paper's Sign: a picture and its caption become a signed payload that fits a QR. */
import { concatBytes } from '@noble/hashes/utils.js';
import { packCaption } from '../caption/packing.ts';
import { appearanceOf } from '../content/appearance.ts';
import { fingerprintOf } from '../content/fingerprint.ts';
import { MetasealError } from '../errors.ts';
import { isOpaque } from '../files/channels.ts';
import { publicKeyOf, type PrivateKey } from '../keys/key.ts';
import { DENSE_QR, STANDARD_QR } from '../pattern/qr.ts';
import type { Pixels } from '../picture/pixels.ts';
import { keyIdOf, SIGNATURE_BYTES, signStatement } from '../signature/ecdsa.ts';
import { encodeStatement, HEADER_BYTES } from '../signature/payload.ts';
import type { CaptionSource } from '../verdict/finding.ts';

/** Packed bytes of caption. The fingerprint takes the rest of the QR, and below these it would be too coarse. */
const CAPTION_ROOM = { standard: 56, dense: 380 };

export interface SignOptions {
  caption?: string;
  /** By default the signer's own words. */
  captionSource?: CaptionSource;
  date?: Date;
}

/** How many packed bytes a caption is over the limit. */
export function captionExcess(caption: string): number {
  return Math.max(0, packCaption(caption).length - CAPTION_ROOM.dense);
}

export function sign(privateKey: PrivateKey, pixels: Pixels, options: SignOptions = {}): Uint8Array {
  const { caption = '', date = new Date() } = options;
  const captionBytes = packCaption(caption).length;
  if (captionExcess(caption) > 0) {
    throw new MetasealError(
      'caption-too-long',
      `The caption is too long: it packs to ${captionBytes} bytes, and the limit is ${CAPTION_ROOM.dense} (some 600 English letters). Shorten it.`,
    );
  }
  const seen = appearanceOf(pixels);
  const room = (capacity: number): number => capacity - HEADER_BYTES - SIGNATURE_BYTES - captionBytes;
  const fingerprint =
    (captionBytes <= CAPTION_ROOM.standard ? fingerprintOf(seen, room(STANDARD_QR.capacity)) : undefined) ??
    fingerprintOf(seen, room(DENSE_QR.capacity));
  if (!fingerprint)
    throw new MetasealError('caption-too-long', 'This picture leaves no room for the caption. Shorten it.');

  const statement = encodeStatement({
    keyId: keyIdOf(publicKeyOf(privateKey)),
    date,
    width: pixels.width,
    height: pixels.height,
    transparent: !isOpaque(pixels),
    fingerprint,
    caption,
    captionSource: caption === '' ? 'none' : (options.captionSource ?? 'signer'),
  });
  return concatBytes(statement, signStatement(statement, privateKey));
}
