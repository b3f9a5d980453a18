/** PNG's chunks (W3C PNG, third edition): reading them, and adding metadata to a new file. */
import { bytesToHex, concatBytes, hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import CRC32 from 'crc-32';
import { zlibSync } from 'fflate';
import { after, bigEndian, decodeField, tagAt, tagBytes, unlessMalformed, viewOf } from '../bytes.ts';
import { codedColour, type DeclaredColour } from '../colour/declared.ts';
import { cutOff } from '../format.ts';
import { boundedInflater, type Inflate } from '../inflate.ts';
import { checkDimensions } from '../limits.ts';
import { exifOrientation } from '../metadata/exif.ts';
import { readResources } from '../metadata/iptc.ts';
import {
  addExtra,
  addText,
  emptyContainer,
  isPadding,
  labelOf,
  TRAILER,
  type Container,
  type Metadata,
} from './container.ts';

const SIGNATURE_BYTES = 8;
const XMP_KEYWORD = 'XML:com.adobe.xmp';
const INCHES_PER_METRE = 39.3701;
const MAX_TEXT_CHUNKS = 256;
/** The chunks that are read, and those that only describe how these very pixels are stored or mastered. */
const UNDERSTOOD =
  /^(IHDR|PLTE|IDAT|IEND|tRNS|acTL|fcTL|fdAT|caBX|eXIf|pHYs|iCCP|cICP|sRGB|gAMA|cHRM|sBIT|bKGD|hIST|sPLT|tIME|iDOT|mDC[Vv]|cLL[Ii]|gmAP|gdAT)$/;
/** Before `cICP`, a profile of this name marked a picture as PQ with the primaries of BT.2020. */
const PQ_PROFILE = 'ITUR_2100_PQ_FULL\0';

function* chunks(bytes: Uint8Array): Generator<{ type: string; body: Uint8Array; whole: Uint8Array }> {
  const view = viewOf(bytes);
  for (let at = SIGNATURE_BYTES, type = ''; type !== 'IEND';) {
    const end = at + 12 + view.getUint32(at);
    if (end > bytes.length) throw cutOff('png');
    type = tagAt(bytes, at + 4, 4);
    yield { type, body: bytes.subarray(at + 8, end - 4), whole: bytes.subarray(at, end) };
    at = end;
  }
}

export function readPng(bytes: Uint8Array): Container {
  const file = emptyContainer('png', 'lossless');
  const { metadata } = file;
  const colourChunks = new Map<string, DataView>();
  const inflate = boundedInflater();
  let textChunks = 0;
  let end = SIGNATURE_BYTES;
  for (const { type, body, whole } of chunks(bytes)) {
    end += whole.length;
    if (type === 'IHDR') readHeader(viewOf(body), file);
    if (type === 'acTL') file.animated = viewOf(body).getUint32(0) > 1;
    // The pixels in IDAT may be a stand-in that a browser never shows, even beside a single frame.
    if (type === 'fdAT') file.animated = true;
    if (type === 'caBX') file.contentCredentials = true;
    if (type === 'gdAT') file.gainMap = true;
    if (type === 'eXIf') metadata.exif = after(body, 'Exif\0\0') ?? body;
    if (type === 'eXIf') file.orientation = exifOrientation(metadata.exif);
    if (type === 'pHYs' && body[8] === 1) metadata.density = Math.round(viewOf(body).getUint32(0) / INCHES_PER_METRE);
    if (/^(iCCP|cICP|sRGB|gAMA|cHRM)$/.test(type) && !colourChunks.has(type)) {
      colourChunks.set(type, viewOf(body));
      if (type === 'iCCP') metadata.icc = unlessMalformed(() => inflate(body.subarray(body.indexOf(0) + 2)));
    }
    const isText = /^(tEXt|zTXt|iTXt)$/.test(type) && textChunks++ < MAX_TEXT_CHUNKS;
    if (UNDERSTOOD.test(type) || (isText && unlessMalformed(() => readText(type, body, metadata, inflate)))) continue;
    // A small last letter says that a chunk stays true when the pixels change.
    addExtra(file, `the chunk${labelOf(type)}`, /^[a-z]..[a-z]$/.test(type) ? whole : undefined);
  }
  if (!isPadding(bytes.subarray(end))) addExtra(file, TRAILER);
  file.declaredColour = unlessMalformed(() => readColour(colourChunks));
  const coded = colourChunks.get('cICP');
  metadata.cicp = coded && bytesOf(coded);
  return file;
}

function readHeader(header: DataView, file: Container): void {
  [file.width, file.height] = [header.getUint32(0), header.getUint32(4)];
  checkDimensions(file.width, file.height);
  file.bits = header.getUint8(8);
  if ((header.getUint8(9) & 2) === 0) file.channels = 'grey';
}

/** The specification's order of precedence is cICP, sRGB, then gAMA with cHRM. */
function readColour(found: Map<string, DataView>): DeclaredColour | undefined {
  const [coded, profile, gamma, points] = ['cICP', 'iCCP', 'gAMA', 'cHRM'].map((type) => found.get(type));
  if (coded) return codedColour(coded.getUint8(0), coded.getUint8(1), coded.getUint8(3) === 0);
  if (profile && after(bytesOf(profile), PQ_PROFILE)) return codedColour(9, 16);
  if (found.has('sRGB') || !gamma?.getUint32(0)) return undefined;
  const chromaticities = points && Array.from({ length: 8 }, (_, index) => points.getUint32(4 * index) / 1e5);
  return { gamma: 1e5 / gamma.getUint32(0), chromaticities };
}

const bytesOf = (view: DataView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Whether the text had a place in `metadata`. */
function readText(type: string, body: Uint8Array, metadata: Metadata, inflate: Inflate): boolean {
  const keywordEnd = body.indexOf(0);
  const keyword = tagAt(body, 0, keywordEnd);
  let start = keywordEnd + (type === 'zTXt' ? 2 : 1);
  if (type === 'iTXt') start = body.indexOf(0, body.indexOf(0, keywordEnd + 3) + 1) + 1;
  const compressed = type === 'zTXt' || (type === 'iTXt' && body[keywordEnd + 1] === 1);
  const text = decodeField(compressed ? inflate(body.subarray(start)) : body.subarray(start));

  if (keyword.startsWith('Raw profile type ')) return readRawProfile(keyword, text, metadata);
  if (keyword === XMP_KEYWORD) metadata.xmp = text;
  else if (keyword) addText(metadata, keyword, text);
  return true;
}

/** ImageMagick and GIMP store a block as lines: its name, which may have spaces, its length, and then hex. */
function readRawProfile(keyword: string, text: string, metadata: Metadata): boolean {
  const block = hexToBytes(text.replace(/^\s*[a-z8][^\n]*\n\s*\d+\s/i, '').replace(/\s/g, ''));
  if (/ (exif|APP1)$/.test(keyword)) metadata.exif ??= after(block, 'Exif\0\0') ?? block;
  else if (keyword.endsWith(' xmp')) metadata.xmp ??= decodeField(block);
  else if (!/ (iptc|8bim)$/i.test(keyword)) return false;
  else if (after(block, '8BIM')) readResources(block, metadata);
  else metadata.iptc ??= block;
  return true;
}

function rawProfile(name: string, block: Uint8Array): Uint8Array {
  const lines = bytesToHex(block).replace(/.{1,72}/g, '$&\n');
  return textChunk(`Raw profile type ${name}`, `\n${name}\n${String(block.length).padStart(8)}\n${lines}`);
}

/** Replaces whatever an encoder put between a PNG's header and its pixels with `metadata`. */
export function addPngMetadata(png: Uint8Array, metadata: Metadata): Uint8Array {
  const { icc, cicp, exif, xmp, iptc, text, density, extras = [] } = metadata;
  const parts: Uint8Array[] = [];
  if (cicp) parts.push(chunk('cICP', cicp));
  if (icc) parts.push(chunk('iCCP', tagBytes('icc\0\0'), zlibSync(icc)));
  if (exif) parts.push(chunk('eXIf', exif));
  if (xmp) parts.push(textChunk(XMP_KEYWORD, xmp));
  if (iptc) parts.push(rawProfile('iptc', iptc));
  parts.push(...extras.flatMap(({ block }) => block ?? []));
  for (const [keyword, value] of text) parts.push(textChunk(keyword, value));
  if (density) {
    const resolution = bigEndian(Math.round(density * INCHES_PER_METRE), 4);
    parts.push(chunk('pHYs', resolution, resolution, Uint8Array.of(1)));
  }
  const [header, ...rest] = chunks(png);
  const pixels = rest.find(({ type }) => type === 'PLTE' || type === 'IDAT') ?? rest[0];
  const pixelsStart = pixels.whole.byteOffset - png.byteOffset;
  return concatBytes(png.subarray(0, SIGNATURE_BYTES), header.whole, ...parts, png.subarray(pixelsStart));
}

function textChunk(keyword: string, text: string): Uint8Array {
  const plain = keyword !== XMP_KEYWORD && /^[\n -~]*$/.test(text);
  return chunk(plain ? 'tEXt' : 'iTXt', tagBytes(keyword), new Uint8Array(plain ? 1 : 5), utf8ToBytes(text));
}

function chunk(type: string, ...body: Uint8Array[]): Uint8Array {
  const typed = concatBytes(tagBytes(type), ...body);
  return concatBytes(bigEndian(typed.length - 4, 4), typed, bigEndian(CRC32.buf(typed), 4));
}
