/** AVIF and HEIC, which share a container (ISO/IEC 23008-12): the picture's properties, and what else the file holds. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { after, decodeField, tagAt, tagBytes, unlessMalformed, viewOf } from '../bytes.ts';
import { codedColour } from '../colour/declared.ts';
import { corrupt, cutOff } from '../format.ts';
import { checkDimensions } from '../limits.ts';
import { av1Colour, type CodedColour } from './av1.ts';
import { boxes, child, FULL, readItems, type Item } from './boxes.ts';
import { addExtra, emptyContainer, labelOf, TRAILER, VIDEO, type Container } from './container.ts';

const C2PA_UUID = 'd8fec3d61b0e483c92975828877ec481';
const STRUCTURE = /^(ftyp|meta|mdat|moov|free|skip)$/;
const PICTURE = /^(av01|hvc1|grid|iden|iovl|jpeg|unci)/;
const ALPHA = /auxiliary:alpha|hevc:2015:auxid:1/;
/** A phone's takes some 5 kB. One of millions of boxes would take gigabytes to list. */
const MAX_META_BYTES = 8_000_000;
/** EXIF's orientation for 0 to 3 quarter turns to the left; then flipped top to bottom; then left to right. */
const ORIENTATIONS = [
  [1, 8, 3, 6],
  [4, 5, 2, 7],
  [2, 7, 4, 5],
];

export function readHeif(bytes: Uint8Array, format: 'avif' | 'heic'): Container {
  const file = emptyContainer(format, 'lossy');
  const meta = child(bytes, 'meta').subarray(FULL);
  if (meta.length > MAX_META_BYTES) throw corrupt(format);
  // Tiles, transparency and thumbnails have sizes too: the largest is the picture's.
  for (const { type, body } of boxes(child(child(meta, 'iprp'), 'ipco'))) {
    if (type !== 'ispe') continue;
    const [width, height] = [viewOf(body).getUint32(4), viewOf(body).getUint32(8)];
    checkDimensions(width, height);
    if (width * height > file.width * file.height) [file.width, file.height] = [width, height];
  }
  for (const { type, body, broken } of boxes(bytes)) {
    if (broken && STRUCTURE.test(type)) throw cutOff(format);
    if (type === 'moov') file.animated = true;
    if (type === 'uuid' && bytesToHex(body.subarray(0, 16)) === C2PA_UUID) file.contentCredentials = true;
    else if (type === 'mpvd') addExtra(file, VIDEO);
    else if (!STRUCTURE.test(type)) addExtra(file, broken ? TRAILER : `the box${labelOf(type)}`);
  }

  const { items, primary } = readItems(bytes, meta);
  const picture = items.get(primary);
  if (!picture) return file;
  const tiles = (picture.references.get('dimg') ?? []).map((id) => items.get(id));
  if ([picture, ...tiles].some((item) => (item?.end ?? 0) > bytes.length)) throw cutOff(format);
  readPicture(picture, tiles[0] ?? picture, file);
  const parts = new Set([...items.values()].flatMap(({ references }) => references.get('dimg') ?? []));
  for (const [id, item] of items) if (id !== primary && !parts.has(id)) readItem(item, primary, file);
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

/** A grid leaves its coding, and often its colour, to its tiles. */
function readPicture(picture: Item, tile: Item, file: Container): void {
  let coded: CodedColour | undefined;
  for (const { type, body } of [...picture.properties, ...tile.properties]) {
    if (type === 'av1C')
      readCoding(file, body[2] & 0x10 ? 0 : body[2] & 4 ? 1 : 3, body[2] & 0x20 ? 12 : body[2] & 0x40 ? 10 : 8);
    if (type === 'hvcC') readCoding(file, body[16] & 3, 8 + (body[17] & 7));
    if (type !== 'colr') continue;
    const view = viewOf(body);
    if (tagAt(body, 0, 4) !== 'nclx') file.metadata.icc ??= body.subarray(4);
    else coded ??= { primaries: view.getUint16(4), transfer: view.getUint16(6), limitedRange: body[10] < 0x80 };
  }
  if (file.format === 'avif') coded ??= unlessMalformed(() => tile.data && av1Colour(tile.data()));
  file.limitedRange = coded?.limitedRange;
  file.declaredColour = coded && codedColour(coded.primaries, coded.transfer);

  const [turn, mirror] = ['irot', 'imir'].map((wanted) => picture.properties.find(({ type }) => type === wanted));
  file.orientation = ORIENTATIONS[mirror ? 1 + (mirror.body[0] & 1) : 0][(turn?.body[0] ?? 0) & 3];
}

/** `chroma` is numbered as in HEVC: 0 for none, 1 for 4:2:0. */
function readCoding(file: Container, chroma: number, bits: number): void {
  file.bits = bits;
  if (chroma === 0) file.channels = 'grey';
  if (chroma === 1) file.compression = 'subsampled';
}

function readItem({ kind, properties, references, data }: Item, primary: number, file: Container): void {
  const { metadata } = file;
  const role = properties.find(({ type }) => type === 'auxC');
  const purpose = role && tagAt(role.body, FULL, 128).split('\0')[0];
  if (references.has('thmb') || ALPHA.test(purpose ?? '')) return;
  if (kind.startsWith('tmap') || purpose?.includes('gainmap')) file.gainMap = true;
  else if (purpose) addExtra(file, `the depth map or mask${labelOf(purpose.replace(/.*:aux:/, ''))}`);
  else if (PICTURE.test(kind)) addExtra(file, 'the further pictures');
  // It describes one of those other pictures, and goes with it.
  else if (references.get('cdsc')?.includes(primary) === false) return;
  else if (data && kind.startsWith('Exif') && !metadata.exif) metadata.exif = exifIn(data());
  else if (data && /^mime.*application\/rdf\+xml(?!\0deflate)/s.test(kind) && !metadata.xmp)
    metadata.xmp = decodeField(data());
  else addExtra(file, `the item${labelOf(kind.slice(0, 4))}`);
}

/** The block opens with the offset of its TIFF structure. */
function exifIn(item: Uint8Array): Uint8Array {
  const tiff = item.subarray(4 + (unlessMalformed(() => viewOf(item).getUint32(0)) ?? 0));
  return after(tiff, 'Exif\0\0') ?? tiff;
}
