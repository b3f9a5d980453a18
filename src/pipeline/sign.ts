/** The paper's Sign: a picture and its caption become a signed payload that fits a QR. */
import { concatBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { isOpaque } from '../image/files/channels.ts';
import type { Pixels } from '../image/pixels.ts';
import { packCaption } from '../provenance/caption-packing.ts';
import type { CaptionSource } from '../provenance/claim.ts';
import { keyIdOf, SIGNATURE_BYTES, signStatement } from '../provenance/ecdsa.ts';
import { encodeStatement, HEADER_BYTES } from '../provenance/format-1/statement.ts';
import { appearanceOf } from '../provenance/outline/appearance.ts';
import { outlineOf } from '../provenance/outline/outline.ts';
import { publicKeyOf, type PrivateKey } from '../trust/keys/key.ts';
import { DENSE_QR, STANDARD_QR } from '../watermark/code/qr.ts';

/** Packed bytes of caption. The outline takes the rest of the QR, and below these it would be too coarse. */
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
  const outline =
    (captionBytes <= CAPTION_ROOM.standard ? outlineOf(seen, room(STANDARD_QR.capacity)) : undefined) ??
    outlineOf(seen, room(DENSE_QR.capacity));
  if (!outline) throw new MetasealError('caption-too-long', 'This picture leaves no room for the caption. Shorten it.');

  const statement = encodeStatement({
    keyId: keyIdOf(publicKeyOf(privateKey)),
    date,
    width: pixels.width,
    height: pixels.height,
    transparent: !isOpaque(pixels),
    outline,
    caption,
    captionSource: caption === '' ? 'none' : (options.captionSource ?? 'signer'),
  });
  return concatBytes(statement, signStatement(statement, privateKey));
}
