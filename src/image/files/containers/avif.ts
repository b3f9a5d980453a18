/** AVIF's boxes (ISO/IEC 14496-12 and 23008-12): the picture's properties and its metadata items. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { decodeField, tagAt, tagBytes, unlessMalformed, viewOf } from '../bytes.ts';
import { cutOff } from '../format.ts';
import { checkDimensions } from '../limits.ts';
import { codedColour, emptyContainer, type Container } from './container.ts';

const C2PA_UUID = 'd8fec3d61b0e483c92975828877ec481';
/** A "full" box begins with a version and flags. */
const FULL = 4;

function* boxes(bytes: Uint8Array): Generator<{ type: string; body: Uint8Array }> {
  const view = viewOf(bytes);
  for (let at = 0; at + 8 <= bytes.length;) {
    const wide = view.getUint32(at) === 1;
    const size = wide ? Number(view.getBigUint64(at + 8)) : view.getUint32(at) || bytes.length - at;
    if (size < 8 || at + size > bytes.length) throw cutOff('avif');
    yield { type: tagAt(bytes, at + 4, 4), body: bytes.subarray(at + (wide ? 16 : 8), at + size) };
    at += size;
  }
}

function child(parent: Uint8Array, wanted: string): Uint8Array {
  for (const { type, body } of boxes(parent)) if (type === wanted) return body;
  return new Uint8Array();
}

export function readAvif(bytes: Uint8Array): Container {
  const file = emptyContainer('avif', 'lossy');
  const meta = child(bytes, 'meta').subarray(FULL);
  readProperties(child(child(meta, 'iprp'), 'ipco'), file);
  for (const { type, body } of boxes(bytes)) {
    if (type === 'moov') file.animated = true;
    if (type === 'uuid' && bytesToHex(body.subarray(0, 16)) === C2PA_UUID) file.contentCredentials = true;
  }
  unlessMalformed(() => readItems(bytes, meta, file));
  return file;
}

/** A copy of an animation, relabelled as the still picture that it also holds: its first frame. */
export function stillOf(animation: Uint8Array): Uint8Array {
  const still = new Uint8Array(animation);
  for (const { type, body } of boxes(still)) {
    if (type === 'moov') still.set(tagBytes('free'), body.byteOffset - 4);
    if (type !== 'ftyp') continue;
    for (let at = 0; at + 4 <= body.length; at += 4) body.set(tagBytes(at === 0 ? 'avif' : 'mif1'), at);
  }
  return still;
}

/** Tiles, transparency and thumbnails have properties too: the largest size is the picture's. */
function readProperties(properties: Uint8Array, file: Container): void {
  const codings: number[] = [];
  for (const { type, body } of boxes(properties)) {
    const view = viewOf(body);
    if (type === 'ispe') {
      const [width, height] = [view.getUint32(4), view.getUint32(8)];
      checkDimensions(width, height);
      if (width * height > file.width * file.height) [file.width, file.height] = [width, height];
    }
    if (type === 'av1C') codings.push(view.getUint8(2));
    if (type !== 'colr') continue;
    if (tagAt(body, 0, 4) !== 'nclx') file.metadata.icc ??= body.subarray(4);
    else file.declaredColour ??= codedColour(view.getUint16(4), view.getUint16(6));
  }
  if (file.metadata.icc) file.declaredColour = undefined;
  const coloured = codings.filter((flags) => (flags & 0x10) === 0);
  if (coloured.length === 0) file.channels = 'grey';
  if (coloured.some((flags) => flags & 0x04)) file.compression = 'subsampled';
}

function readItems(bytes: Uint8Array, meta: Uint8Array, file: Container): void {
  const locations = locateItems(viewOf(child(meta, 'iloc')));
  const list = child(meta, 'iinf');
  for (const { body } of boxes(list.subarray(FULL + (list[0] === 0 ? 2 : 4)))) {
    const idBytes = body[0] === 3 ? 4 : 2;
    const kind = tagAt(body, FULL + idBytes + 2, 128);
    if (kind.startsWith('tmap')) file.gainMap = true;
    const location = locations.get(idBytes === 4 ? viewOf(body).getUint32(FULL) : viewOf(body).getUint16(FULL));
    if (!location) continue;
    const item = bytes.subarray(...location);
    if (kind.startsWith('Exif')) file.metadata.exif ??= item.subarray(4 + viewOf(item).getUint32(0));
    if (kind.startsWith('mime') && kind.includes('application/rdf+xml')) file.metadata.xmp ??= decodeField(item);
  }
}

/** The start and end of each item that is stored in one piece in the file. */
function locateItems(box: DataView): Map<number, [number, number]> {
  const version = box.getUint8(0);
  let at = FULL;
  const read = (length: number): number => {
    let value = 0;
    for (const end = at + length; at < end; at++) value = value * 256 + box.getUint8(at);
    return value;
  };
  const sizes = read(2);
  const [offsetBytes, lengthBytes, baseBytes, indexBytes] = [12, 8, 4, 0].map((shift) => (sizes >> shift) & 15);
  const locations = new Map<number, [number, number]>();
  for (let count = read(version < 2 ? 2 : 4); count > 0; count--) {
    const id = read(version < 2 ? 2 : 4);
    const inFile = read(version > 0 ? 4 : 2) === 0;
    const base = read(baseBytes);
    const extents = read(2);
    const next = at + extents * ((version > 0 ? indexBytes : 0) + offsetBytes + lengthBytes);
    if (inFile && extents === 1) {
      read(version > 0 ? indexBytes : 0);
      const start = base + read(offsetBytes);
      locations.set(id, [start, start + read(lengthBytes)]);
    }
    at = next;
  }
  return locations;
}
