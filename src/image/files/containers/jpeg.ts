/** What a JPEG holds beside its picture: reading it, and adding it to a new file. */
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { after, bigEndian, decodeField, tagAt, tagBytes, unlessMalformed, viewOf } from '../bytes.ts';
import { BLOCK, ZIGZAG } from '../jpeg/blocks.ts';
import { isFrame, MARKERS, type Segment } from '../jpeg/markers.ts';
import { readPicture, type Picture } from '../jpeg/segments.ts';
import { exifOrientation } from '../metadata/exif.ts';
import { readResources, writeResources } from '../metadata/iptc.ts';
import { joinXmp, splitXmp } from '../metadata/xmp-extended.ts';
import { addExtra, addText, emptyContainer, isPadding, labelOf, type Container, type Metadata } from './container.ts';

const [APP0, APP1, APP2, APP11, APP13, APP14] = [0, 1, 2, 11, 13, 14].map((index) => MARKERS.application + index);
const JFIF = 'JFIF\0';
const EXIF = 'Exif\0\0';
const XMP = 'http://ns.adobe.com/xap/1.0/\0';
const EXTENDED_XMP = 'http://ns.adobe.com/xmp/extension/\0';
const ICC = 'ICC_PROFILE\0';
const PHOTOSHOP = 'Photoshop 3.0\0';
const GAIN_MAP = 'urn:iso:std:iso:ts:21496';
/** A thumbnail, and the index of the pictures that follow the first. */
const STALE = /^(JFXX\0|MPF\0)/;
/** Labels that a copy would give to the wrong block, and FlashPix, which holds a preview. */
const NOT_TO_COPY = /^(Exif\0|http:\/\/ns\.adobe\.com\/x|FPXR)/;
const MAX_SEGMENT_BYTES = 65_533;
const MAX_APPENDED_PICTURES = 32;

export function readJpeg(bytes: Uint8Array): Container {
  const file = emptyContainer('jpeg', 'lossy');
  const picture = readPicture(bytes);
  readCoding(picture, file);

  const unread = new Set(picture.segments.filter(({ marker }) => marker >= APP0));
  const take = (marker: number, label: string, most = Infinity): Uint8Array[] =>
    [...unread]
      .filter((segment) => segment.marker === marker && after(segment.body, label))
      .slice(0, most)
      .map((segment) => (unread.delete(segment), segment.body.subarray(label.length)));
  readMetadata(take, file);
  readOthers(bytes, unread, file);
  readTrailer(bytes.subarray(picture.end), file);
  return file;
}

function readCoding({ segments, end, unterminated }: Picture, file: Container): void {
  const frame = segments.findLast(({ marker }) => isFrame(marker))?.body;
  if (!frame) return;
  [file.height, file.width, file.bits] = [viewOf(frame).getUint16(1), viewOf(frame).getUint16(3), frame[0]];
  file.channels = frame[5] === 1 ? 'grey' : frame[5] === 4 ? 'cmyk' : 'rgb';
  const [luma, chroma] = frame[5] === 3 ? [frame[7], frame[10]] : [0x11, 0x11];
  if (luma === 0x22 && chroma === 0x11) file.compression = 'subsampled';

  const tables: Uint8Array[] = [];
  for (const { marker, body } of segments) if (marker === MARKERS.stepTable) readSteps(body, tables);
  file.jpeg = {
    subsampling: [luma >> 4 > chroma >> 4 ? 2 : 1, (luma & 15) > (chroma & 15) ? 2 : 1],
    steps: [frame[8], frame[11]].map((index) => tables[index] ?? new Uint8Array(BLOCK).fill(1)),
    scanBytes: end - (segments.find(({ marker }) => marker === MARKERS.scan)?.start ?? 0),
    missingEnd: unterminated ? end : undefined,
  };
}

/** A table of 16-bit steps is passed over: a baseline file cannot use it. */
function readSteps(body: Uint8Array, tables: Uint8Array[]): void {
  for (let at = 0; at < body.length; at += 1 + (body[at] >> 4 ? 2 : 1) * BLOCK) {
    if (body[at] >> 4) continue;
    const table = (tables[body[at]] = new Uint8Array(BLOCK));
    ZIGZAG.forEach((k, place) => (table[k] = body[at + 1 + place]));
  }
}

/** `take` gives the bodies of the segments with a label, and marks them as read. */
function readMetadata(take: (marker: number, label: string, most?: number) => Uint8Array[], file: Container): void {
  const { metadata } = file;
  const [jfif] = take(APP0, JFIF);
  if (jfif?.[2] === 1 || jfif?.[2] === 2)
    metadata.density = Math.round(((jfif[3] << 8) | jfif[4]) * (jfif[2] === 2 ? 2.54 : 1));
  [metadata.exif] = take(APP1, EXIF, 1);
  file.orientation = exifOrientation(metadata.exif);

  const [standard] = take(APP1, XMP, 1).map(decodeField);
  const portions = take(APP1, EXTENDED_XMP);
  const joined = portions.length > 0 ? unlessMalformed(() => joinXmp(standard, portions)) : standard;
  if (portions.length > 0 && !joined) addExtra(file, 'the Extended XMP, which is damaged');
  metadata.xmp = joined ?? standard;

  const profile = take(APP2, ICC).sort((a, b) => a[0] - b[0]);
  if (profile.length > 0) metadata.icc = concatBytes(...profile.map((part) => part.subarray(2)));
  readResources(concatBytes(...take(APP13, PHOTOSHOP)), metadata);
  for (const comment of take(MARKERS.comment, '')) addText(metadata, 'Comment', decodeField(comment));
  // It says how the colours are coded.
  take(APP14, 'Adobe');

  const marks = [...take(APP2, GAIN_MAP), ...take(APP2, 'AMPF')];
  file.gainMap =
    marks.length > 0 || (!!jfif && tagAt(jfif, 9, 4) === 'AMPF') || !!metadata.xmp?.includes('hdrgm:Version');
}

function readOthers(bytes: Uint8Array, segments: Set<Segment>, file: Container): void {
  /** The segments of one JUMBF box share its number. */
  const manifests = new Set<string>();
  for (const { marker, body, start, end } of segments) {
    const opening = tagAt(body, 0, 64);
    if (marker === APP11 && opening.includes('c2pa')) manifests.add(opening.slice(0, 4));
    if ((marker === APP11 && manifests.has(opening.slice(0, 4))) || STALE.test(opening) || isPadding(body)) continue;
    const name = `the APP${marker - APP0} segment${labelOf(opening)}`;
    if (NOT_TO_COPY.test(opening) || marker === APP11 || marker > APP0 + 15) addExtra(file, name);
    else addExtra(file, name, bytes.subarray(start, end));
  }
  file.contentCredentials = manifests.size > 0;
}

/** Further pictures come first, and are found by offsets that sealing breaks. What follows them can be kept. */
function readTrailer(bytes: Uint8Array, file: Container): void {
  let [rest, pictures] = [bytes, 0];
  for (; pictures < MAX_APPENDED_PICTURES; pictures++) {
    const next = rest.subarray(
      Math.max(
        0,
        rest.findIndex((byte) => byte !== 0),
      ),
    );
    const picture = after(next, '\xff\xd8\xff') && unlessMalformed(() => readPicture(next));
    if (!picture) break;
    rest = next.subarray(picture.end);
  }
  if (pictures > Number(file.gainMap)) addExtra(file, 'the further pictures (previews, depth maps or other views)');
  if (!isPadding(rest)) file.metadata.trailer = rest;
}

/** The file as decoders want it: closed by an end marker. */
export function terminated(bytes: Uint8Array, { jpeg }: Container): Uint8Array {
  return jpeg?.missingEnd ? concatBytes(bytes.subarray(0, jpeg.missingEnd), Uint8Array.of(0xff, MARKERS.end)) : bytes;
}

/** Replaces whatever an encoder put before a JPEG's tables with `metadata`. */
export function addJpegMetadata(jpeg: Uint8Array, metadata: Metadata): Uint8Array {
  const { icc, exif, xmp, text, density, extras = [], trailer = new Uint8Array() } = metadata;
  let tables = 2;
  while (jpeg[tables + 1] >> 4 === APP0 >> 4) tables += 2 + viewOf(jpeg).getUint16(tables + 2);

  const resolution = bigEndian(Math.min(density || 1, 0xffff), 2);
  const jfif = concatBytes(Uint8Array.of(1, 1, density ? 1 : 0), resolution, resolution, Uint8Array.of(0, 0));
  const parts = [segment(APP0, JFIF, jfif)];
  if (exif) parts.push(segment(APP1, EXIF, exif));
  if (xmp) {
    const { standard, portions } = splitXmp(xmp);
    parts.push(segment(APP1, XMP, standard), ...portions.map((portion) => segment(APP1, EXTENDED_XMP, portion)));
  }
  const profile = pieces(icc, ICC.length + 2);
  parts.push(
    ...profile.map((piece, index) => segment(APP2, ICC, concatBytes(Uint8Array.of(index + 1, profile.length), piece))),
  );
  parts.push(...pieces(writeResources(metadata), PHOTOSHOP.length).map((piece) => segment(APP13, PHOTOSHOP, piece)));
  parts.push(...extras.flatMap(({ block }) => block ?? []));
  const comment = text.get('Comment');
  if (comment) parts.push(segment(MARKERS.comment, '', utf8ToBytes(comment)));
  return concatBytes(jpeg.subarray(0, 2), ...parts, jpeg.subarray(tables), trailer);
}

/** A block in pieces that each fit a segment behind a label. */
function pieces(block: Uint8Array | undefined, labelBytes: number): Uint8Array[] {
  const size = MAX_SEGMENT_BYTES - labelBytes;
  return block
    ? Array.from({ length: Math.ceil(block.length / size) }, (_, index) =>
        block.subarray(index * size, (index + 1) * size),
      )
    : [];
}

/** One segment, or nothing for a block that JPEG has no room for. */
function segment(marker: number, prefix: string, body: Uint8Array): Uint8Array {
  const length = prefix.length + body.length;
  if (length > MAX_SEGMENT_BYTES) return new Uint8Array();
  return concatBytes(Uint8Array.of(0xff, marker), bigEndian(length + 2, 2), tagBytes(prefix), body);
}
