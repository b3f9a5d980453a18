/** The paper's Sign: a picture and its caption become a signed payload that fits a QR. */
import { concatBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { isOpaque } from '../image/files/channels.ts';
import type { Pixels } from '../image/pixels.ts';
import { packCaption } from '../provenance/caption-packing.ts';
import { alphaOf } from '../provenance/alpha.ts';
import type { CaptionSource } from '../provenance/claim.ts';
import { keyIdOf, SIGNATURE_BYTES, signStatement } from '../provenance/ecdsa.ts';
import { appearanceOf } from '../provenance/outline/appearance.ts';
import { outlineOf } from '../provenance/outline/outline.ts';
import {
  encodeStatement,
  fixedBytes,
  FORMATS,
  headerOf,
  NEWEST_FORMAT,
  type Header,
  type SealFormat,
  type Statement,
} from '../provenance/statement.ts';
import { chooseThumbnail, type ChosenThumbnail } from '../provenance/thumbnail/choose.ts';
import { hashBins } from '../provenance/thumbnail/commitment.ts';
import { publicKeyOf, type PrivateKey } from '../trust/keys/key.ts';
import { DENSE_QR, STANDARD_QR } from '../watermark/code/qr.ts';
import { describeOverflow } from './caption-room.ts';

/** Packed bytes of caption. The outline takes the rest of the QR, and below these it would be too coarse. */
const CAPTION_ROOM = { standard: 56, dense: 380 };

export interface SignOptions {
  caption?: string;
  /** By default the signer's own words. */
  captionSource?: CaptionSource;
  date?: Date;
  /** 1 writes the format without a thumbnail, for verifiers that are not updated. */
  sealFormat?: SealFormat;
}

/** How many packed bytes a caption is over the limit. */
export function captionExcess(caption: string): number {
  return Math.max(0, packCaption(caption).length - CAPTION_ROOM.dense);
}

export function denseWarning(caption: string): { code: string; message: string } {
  const cause =
    packCaption(caption).length > CAPTION_ROOM.standard
      ? `For the usual QR, the caption is ${describeOverflow(caption, CAPTION_ROOM.standard)}.`
      : 'The outline of this picture leaves too little room in the usual QR. A shorter caption may avoid that.';
  return {
    code: 'dense-qr',
    message: `The caption needs the denser 85x85 QR, which is less robust to shrinking and compression. ${cause}`,
  };
}

export function sign(privateKey: PrivateKey, pixels: Pixels, options: SignOptions = {}): Uint8Array {
  return signPicture(privateKey, pixels, options).payload;
}

/** The payload, with the thumbnail that the sealed picture must then show. */
export function signPicture(
  privateKey: PrivateKey,
  pixels: Pixels,
  options: SignOptions,
): { payload: Uint8Array; statement: Statement; thumbnail?: ChosenThumbnail } {
  const { caption = '', date = new Date() } = options;
  const captionBytes = packCaption(caption).length;
  if (captionExcess(caption) > 0) {
    throw new MetasealError(
      'caption-too-long',
      `The caption is ${describeOverflow(caption, CAPTION_ROOM.dense)}: it packs to ${captionBytes} bytes, and the limit is ${CAPTION_ROOM.dense}. Shorten it.`,
    );
  }
  const header: Header = {
    format: checkedFormat(options.sealFormat),
    keyId: keyIdOf(publicKeyOf(privateKey)),
    date,
    width: pixels.width,
    height: pixels.height,
    transparent: !isOpaque(pixels),
    captionSource: caption === '' ? 'none' : (options.captionSource ?? 'signer'),
  };
  const seen = appearanceOf(pixels);
  const room = (capacity: number): number => capacity - fixedBytes(header) - SIGNATURE_BYTES - captionBytes;
  const outline =
    (captionBytes <= CAPTION_ROOM.standard ? outlineOf(seen, room(STANDARD_QR.capacity)) : undefined) ??
    outlineOf(seen, room(DENSE_QR.capacity));
  if (!outline) throw new MetasealError('caption-too-long', 'This picture leaves no room for the caption. Shorten it.');

  const thumbnail = header.format === 1 ? undefined : chooseThumbnail(pixels, outline.texture);
  const statement: Statement = {
    ...header,
    thumbnail: thumbnail && { widths: thumbnail.widths, hash: hashBins(headerOf(header), thumbnail.bins) },
    alpha: thumbnail && header.transparent ? alphaOf(pixels) : undefined,
    outline,
    caption,
  };
  const body = encodeStatement(statement);
  return { payload: concatBytes(body, signStatement(body, privateKey)), statement, thumbnail };
}

function checkedFormat(format: SealFormat = NEWEST_FORMAT): SealFormat {
  if (FORMATS.includes(format)) return format;
  throw new MetasealError('bad-usage', `The seal's format must be the number ${FORMATS.join(' or ')}.`);
}
