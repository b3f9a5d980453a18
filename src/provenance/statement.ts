/** The bytes of a statement, in formats 1 and 2: everything that a seal's signature covers. See docs/format.md. */
import { concatBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { ALPHA_BYTES, decodeAlpha, encodeAlpha, type Alpha } from './alpha.ts';
import { commitmentBytes, decodeCommitment, encodeCommitment, type Commitment } from './thumbnail/commitment.ts';
import { packCaption, unpackCaption } from './caption-packing.ts';
import type { CaptionSource } from './claim.ts';
import { decodeOutline, encodeOutline, type Outline } from './outline/outline.ts';

/** Never the first byte of UTF-8, so no text payload starts with it. */
export const MAGIC = 0xa7;
export const FORMATS = [1, 2] as const;
export type SealFormat = (typeof FORMATS)[number];
export const NEWEST_FORMAT: SealFormat = 2;
export const KEY_ID = { offset: 3, length: 4 };
export const HEADER_BYTES = 15;

const SOURCES: readonly CaptionSource[] = ['none', 'signer', 'model', 'metadata'];
const [TRANSPARENT, CARRIES] = [4, 8];
const MINUTE = 60_000;
const MAX_SIDE = 0xffff;

export interface Header {
  format: SealFormat;
  keyId: Uint8Array;
  date: Date;
  width: number;
  height: number;
  /** The picture had see-through pixels when it was sealed. */
  transparent: boolean;
  captionSource: CaptionSource;
  /** In format 2: the length of the correction that the thumbnail's commitment carries. */
  carriedBytes: number;
}

export interface Statement extends Header {
  /** In format 2. */
  thumbnail?: Commitment;
  /** In format 2, if `transparent`. */
  alpha?: Alpha;
  outline: Outline;
  caption: string;
}

/** The bytes before the outline. */
export function fixedBytes({
  format,
  transparent,
  carriedBytes,
}: Pick<Header, 'format' | 'transparent' | 'carriedBytes'>): number {
  return HEADER_BYTES + (format === 1 ? 0 : commitmentBytes(carriedBytes) + (transparent ? ALPHA_BYTES : 0));
}

export function headerOf(statement: Header): Uint8Array {
  const minutes = Math.floor(statement.date.getTime() / MINUTE);
  if (!(minutes >= 0 && minutes < 2 ** 32))
    throw new MetasealError('bad-date', 'A seal needs a valid date from 1970 on.');
  if (Math.max(statement.width, statement.height) > MAX_SIDE) {
    throw new MetasealError(
      'picture-too-large',
      `A seal holds sides of up to ${MAX_SIDE} pixels. Scale the picture down.`,
    );
  }
  const header = new Uint8Array(HEADER_BYTES);
  const view = new DataView(header.buffer);
  const flags = (statement.transparent ? TRANSPARENT : 0) | (statement.carriedBytes > 0 ? CARRIES : 0);
  header.set([MAGIC, statement.format, SOURCES.indexOf(statement.captionSource) | flags]);
  header.set(statement.keyId, KEY_ID.offset);
  view.setUint32(7, minutes);
  view.setUint16(11, statement.width);
  view.setUint16(13, statement.height);
  return header;
}

export function encodeStatement(statement: Statement): Uint8Array {
  const { thumbnail, alpha, outline, caption } = statement;
  const format2 = [thumbnail && encodeCommitment(thumbnail), alpha && encodeAlpha(alpha)].filter((part) => !!part);
  return concatBytes(headerOf(statement), ...format2, encodeOutline(outline), packCaption(caption));
}

export function decodeStatement(bytes: Uint8Array): Statement {
  const malformed = (what: string): MetasealError => new MetasealError('payload-malformed', `The payload ${what}.`);
  if (bytes.length < HEADER_BYTES) throw malformed('is too short');
  const format = FORMATS.find((known) => known === bytes[1]);
  if (bytes[0] !== MAGIC || !format) throw malformed('is not of a known format');
  if (bytes[2] >= 2 * (format === 1 ? TRANSPARENT : CARRIES)) throw malformed('has unknown flags');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height] = [view.getUint16(11), view.getUint16(13)];
  if (width === 0 || height === 0) throw malformed('describes an empty picture');
  const transparent = (bytes[2] & TRANSPARENT) !== 0;
  const thumbnail =
    format === 1 ? undefined : decodeCommitment(bytes.subarray(HEADER_BYTES), (bytes[2] & CARRIES) !== 0);
  const carriedBytes = thumbnail?.carried.length ?? 0;
  const start = fixedBytes({ format, transparent, carriedBytes });
  const { outline, length } = decodeOutline(bytes.subarray(start));
  return {
    format,
    keyId: bytes.slice(KEY_ID.offset, KEY_ID.offset + KEY_ID.length),
    date: new Date(view.getUint32(7) * MINUTE),
    width,
    height,
    transparent,
    carriedBytes,
    thumbnail,
    ...(format === 2 && transparent && { alpha: decodeAlpha(bytes.subarray(start - ALPHA_BYTES)) }),
    outline,
    caption: unpackCaption(bytes.subarray(start + length)),
    captionSource: SOURCES[bytes[2] % TRANSPARENT],
  };
}
