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
import { outlineBytesAt, outlineOf, type Outline } from '../provenance/outline/outline.ts';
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
import { planThumbnail, type ChosenThumbnail } from '../provenance/thumbnail/choose.ts';
import { hashBins } from '../provenance/thumbnail/commitment.ts';
import { publicKeyOf, type PrivateKey } from '../trust/keys/key.ts';
import { DENSE_QR, STANDARD_QR } from '../watermark/code/qr.ts';
import { describeOverflow } from './caption-room.ts';

/** Packed bytes of caption. The outline takes the rest of the QR, and below these it would be too coarse. */
const CAPTION_ROOM = { standard: 56, dense: 380 };
/** The outline's step in a busy photo. It is made no coarser than this for the thumbnail's sake. */
const FINE_ENOUGH = 28;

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
    carriedBytes: 0,
  };
  const seen = appearanceOf(pixels);
  const room = (capacity: number): number => capacity - fixedBytes(header) - SIGNATURE_BYTES - captionBytes;
  const outlineIn = (capacity: number): Outline | undefined => outlineOf(seen, room(capacity));
  const standard = captionBytes <= CAPTION_ROOM.standard ? outlineIn(STANDARD_QR.capacity) : undefined;
  const { capacity } = standard ? STANDARD_QR : DENSE_QR;
  let outline = standard ?? outlineIn(capacity);
  if (!outline) throw new MetasealError('caption-too-long', 'This picture leaves no room for the caption. Shorten it.');

  // A smooth picture has a cheap outline, which gives up room to spare the picture's cells some moves.
  const plan = header.format === 1 ? undefined : planThumbnail(pixels, outline.texture);
  if (plan && plan.wantedBytes > 0) {
    const spare = room(capacity) - 1 - outlineBytesAt(seen, FINE_ENOUGH);
    header.carriedBytes = Math.max(0, Math.min(plan.wantedBytes, spare));
    if (header.carriedBytes > 0) outline = outlineIn(capacity) ?? outline;
  }
  const thumbnail = plan?.choose(header.carriedBytes);
  const statement: Statement = {
    ...header,
    thumbnail: thumbnail && {
      widths: thumbnail.widths,
      carried: thumbnail.carried,
      hash: hashBins(headerOf(header), thumbnail.bins),
    },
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
