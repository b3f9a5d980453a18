/** WebP's RIFF container (RFC 9649): reading it, and adding metadata to a new file. */
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { after, decodeField, littleEndian, tagAt, tagBytes, viewOf } from '../bytes.ts';
import { cutOff } from '../format.ts';
import { checkDimensions } from '../limits.ts';
import { addExtra, emptyContainer, isPadding, labelOf, TRAILER, type Container, type Metadata } from './container.ts';

const HEADER_BYTES = 12;
const FLAGS = { icc: 0x20, alpha: 0x10, exif: 0x08, xmp: 0x04 };
const UNDERSTOOD = /^(VP8[X L]|ALPH|ANIM|ANMF|C2PA|ICCP|EXIF|XMP )$/;
const SIDE_MASK = 0x3fff;

function* chunks(bytes: Uint8Array): Generator<{ type: string; body: Uint8Array }> {
  const view = viewOf(bytes);
  const fileEnd = 8 + view.getUint32(4, true);
  for (let at = HEADER_BYTES; at + 8 <= fileEnd;) {
    const end = at + 8 + view.getUint32(at + 4, true);
    yield { type: tagAt(bytes, at, 4), body: bytes.subarray(at + 8, end) };
    if (end > bytes.length) throw cutOff('webp');
    at = end + (end & 1);
  }
}

export function readWebp(bytes: Uint8Array): Container {
  const file = emptyContainer('webp', 'subsampled');
  const { metadata } = file;
  let frames = 0;
  for (const { type, body } of chunks(bytes)) {
    if (file.width === 0) [file.width, file.height] = sizeIn(type, viewOf(body));
    checkDimensions(file.width, file.height);
    if (type === 'VP8L') file.compression = 'lossless';
    if (type === 'ANMF') file.animated = ++frames > 1;
    if (type === 'C2PA') file.contentCredentials = true;
    if (type === 'ICCP') metadata.icc = body;
    if (type === 'EXIF') metadata.exif = after(body, 'Exif\0\0') ?? body;
    if (type === 'XMP ') metadata.xmp = decodeField(body);
    if (!UNDERSTOOD.test(type)) addExtra(file, `the chunk${labelOf(type)}`, chunk(type, body));
  }
  if (!isPadding(bytes.subarray(8 + viewOf(bytes).getUint32(4, true)))) addExtra(file, TRAILER);
  return file;
}

/** The picture's size, from the first chunk of an extended, a lossless or a lossy file. */
function sizeIn(type: string, body: DataView): [number, number] {
  if (type === 'VP8X') return [(body.getUint32(3, true) >>> 8) + 1, (body.getUint32(6, true) >>> 8) + 1];
  if (type === 'VP8 ') return [body.getUint16(6, true) & SIDE_MASK, body.getUint16(8, true) & SIDE_MASK];
  if (type !== 'VP8L') return [0, 0];
  const bits = body.getUint32(1, true);
  return [(bits & SIDE_MASK) + 1, ((bits >>> 14) & SIDE_MASK) + 1];
}

/** Rebuilds a still WebP from its pixel chunks and `metadata`. */
export function addWebpMetadata(webp: Uint8Array, { icc, exif, xmp, extras = [] }: Metadata): Uint8Array {
  const { width, height } = readWebp(webp);
  const picture = [...chunks(webp)].filter(({ type }) => /^(ALPH|VP8 |VP8L)$/.test(type));
  const alpha = picture.some(({ type, body }) => type === 'ALPH' || (type === 'VP8L' && body[4] & FLAGS.alpha));
  const flags = (icc ? FLAGS.icc : 0) | (alpha ? FLAGS.alpha : 0) | (exif ? FLAGS.exif : 0) | (xmp ? FLAGS.xmp : 0);
  const canvas = concatBytes(littleEndian(flags, 4), littleEndian(width - 1, 3), littleEndian(height - 1, 3));

  const parts = [chunk('VP8X', canvas)];
  if (icc) parts.push(chunk('ICCP', icc));
  parts.push(...picture.map(({ type, body }) => chunk(type, body)));
  if (exif) parts.push(chunk('EXIF', exif));
  if (xmp) parts.push(chunk('XMP ', utf8ToBytes(xmp)));
  parts.push(...extras.flatMap(({ block }) => block ?? []));
  return chunk('RIFF', concatBytes(tagBytes('WEBP'), ...parts));
}

function chunk(type: string, body: Uint8Array): Uint8Array {
  return concatBytes(tagBytes(type), littleEndian(body.length, 4), body, new Uint8Array(body.length & 1));
}
