/** JPEG's marker segments (ITU-T T.81, annex B): reading them, and adding metadata to a new file. */
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { after, bigEndian, decodeField, tagAt, tagBytes, viewOf } from '../bytes.ts';
import { cutOff } from '../format.ts';
import { BLOCK, ZIGZAG } from '../jpeg/blocks.ts';
import { checkDimensions } from '../limits.ts';
import { unwrapIptc, wrapIptc } from '../metadata/iptc.ts';
import { emptyContainer, type Container, type JpegCoding, type Metadata } from './container.ts';

const [APP0, APP1, APP2, APP11, APP13, COMMENT, END] = [0xe0, 0xe1, 0xe2, 0xeb, 0xed, 0xfe, 0xd9];
const [STEP_TABLE, SCAN] = [0xdb, 0xda];
const JFIF = 'JFIF\0';
const EXIF = 'Exif\0\0';
const XMP = 'http://ns.adobe.com/xap/1.0/\0';
const ICC = 'ICC_PROFILE\0';
const PHOTOSHOP = 'Photoshop 3.0\0';
const GAIN_MAP = 'urn:iso:std:iso:ts:21496';
const MAX_SEGMENT_BYTES = 65_533;
/** A profile's parts are numbered with one byte. */
const MAX_PARTS = 255;

const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
/** Stuffed bytes, padding, restarts and the start of the image have no length field. */
const standsAlone = (marker: number): boolean => marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8);

/** Every segment up to the end of the first picture, stepping over the compressed data. The end's body is what follows. */
function* segments(bytes: Uint8Array): Generator<{ marker: number; body: Uint8Array }> {
  const view = viewOf(bytes);
  for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const marker = view.getUint8(at + 1);
    if (marker === END) return yield { marker, body: bytes.subarray(at + 2) };
    if (standsAlone(marker)) continue;
    const end = at + 2 + view.getUint16(at + 2);
    yield { marker, body: bytes.subarray(at + 4, end) };
    at = end - 1;
  }
  throw cutOff('jpeg');
}

export function readJpeg(bytes: Uint8Array): Container {
  const file = emptyContainer('jpeg', 'lossy');
  const { metadata } = file;
  const profileParts: Uint8Array[] = [];
  const resourceParts: Uint8Array[] = [];
  const steps: Uint8Array[] = [];
  let frame: Uint8Array | undefined;
  let scanStart: number | undefined;
  for (const { marker, body } of segments(bytes)) {
    if (isFrame(marker)) readFrame((frame = body), file);
    if (marker === STEP_TABLE) readSteps(body, steps);
    if (marker === SCAN) scanStart ??= body.byteOffset;
    if (marker === END && frame) file.jpeg = codingOf(frame, steps, body.byteOffset - (scanStart ?? 0));
    if (marker === APP0 && after(body, JFIF)?.[2] === 1) metadata.density = (body[8] << 8) | body[9];
    if (marker === APP1) metadata.exif ??= after(body, EXIF);
    if (marker === APP1 && after(body, XMP)) metadata.xmp ??= decodeField(body.subarray(XMP.length));
    if (marker === APP2 && after(body, ICC)) profileParts[body[ICC.length]] = body.subarray(ICC.length + 2);
    if (marker === APP2 && (after(body, GAIN_MAP) || after(body, 'AMPF'))) file.gainMap = true;
    if (marker === APP0 && tagAt(body, 14, 4) === 'AMPF') file.gainMap = true;
    if (marker === APP11 && tagAt(body, 0, 64).includes('c2pa')) file.contentCredentials = true;
    if (marker === APP13 && after(body, PHOTOSHOP) && resourceParts.length < MAX_PARTS) {
      resourceParts.push(body.subarray(PHOTOSHOP.length));
    }
    if (marker === COMMENT && !metadata.text.has('Comment')) metadata.text.set('Comment', decodeField(body));
  }
  if (profileParts.length > 0) metadata.icc = concatBytes(...profileParts.filter(Boolean));
  metadata.iptc = unwrapIptc(concatBytes(...resourceParts));
  file.gainMap ||= metadata.xmp?.includes('hdrgm:') ?? false;
  return file;
}

function readFrame(body: Uint8Array, file: Container): void {
  const view = viewOf(body);
  [file.height, file.width] = [view.getUint16(1), view.getUint16(3)];
  checkDimensions(file.width, file.height);
  const components = view.getUint8(5);
  if (components === 1) file.channels = 'grey';
  if (components === 4) file.channels = 'cmyk';
  if (components === 3 && body[7] === 0x22 && body[10] === 0x11) file.compression = 'subsampled';
}

/** A table of 16-bit steps is passed over: a baseline file cannot use it. */
function readSteps(body: Uint8Array, tables: Uint8Array[]): void {
  for (let at = 0; at < body.length; at += 1 + (body[at] >> 4 ? 2 : 1) * BLOCK) {
    if (body[at] >> 4) continue;
    const table = (tables[body[at]] = new Uint8Array(BLOCK));
    ZIGZAG.forEach((k, place) => (table[k] = body[at + 1 + place]));
  }
}

function codingOf(frame: Uint8Array, tables: Uint8Array[], scanBytes: number): JpegCoding {
  const [luma, chroma] = frame[5] === 3 ? [frame[7], frame[10]] : [0x11, 0x11];
  return {
    subsampling: [luma >> 4 > chroma >> 4 ? 2 : 1, (luma & 15) > (chroma & 15) ? 2 : 1],
    steps: [frame[8], frame[11]].map((index) => tables[index] ?? new Uint8Array(BLOCK).fill(1)),
    scanBytes,
  };
}

/** Replaces whatever an encoder put before a JPEG's tables with `metadata`. */
export function addJpegMetadata(jpeg: Uint8Array, { icc, exif, xmp, iptc, text, density }: Metadata): Uint8Array {
  let tables = 2;
  while (jpeg[tables + 1] >> 4 === APP0 >> 4) tables += 2 + viewOf(jpeg).getUint16(tables + 2);

  const resolution = bigEndian(Math.min(density ?? 1, 0xffff), 2);
  const jfif = concatBytes(Uint8Array.of(1, 1, density ? 1 : 0), resolution, resolution, Uint8Array.of(0, 0));
  const parts = [segment(APP0, JFIF, jfif)];
  if (exif) parts.push(segment(APP1, EXIF, exif));
  if (xmp) parts.push(segment(APP1, XMP, utf8ToBytes(xmp)));
  if (icc) parts.push(...profileSegments(icc));
  if (iptc) parts.push(segment(APP13, PHOTOSHOP, wrapIptc(iptc)));
  const comment = text.get('Comment');
  if (comment) parts.push(segment(COMMENT, '', utf8ToBytes(comment)));
  return concatBytes(jpeg.subarray(0, 2), ...parts, jpeg.subarray(tables));
}

function profileSegments(icc: Uint8Array): Uint8Array[] {
  const size = MAX_SEGMENT_BYTES - ICC.length - 2;
  const count = Math.ceil(icc.length / size);
  return Array.from({ length: count }, (_, index) =>
    segment(APP2, ICC, concatBytes(Uint8Array.of(index + 1, count), icc.subarray(index * size, (index + 1) * size))),
  );
}

/** One segment, or nothing for a block that JPEG has no room for. */
function segment(marker: number, prefix: string, body: Uint8Array): Uint8Array {
  const length = prefix.length + body.length;
  if (length > MAX_SEGMENT_BYTES) return new Uint8Array();
  return concatBytes(Uint8Array.of(0xff, marker), bigEndian(length + 2, 2), tagBytes(prefix), body);
}
