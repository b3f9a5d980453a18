/** A TIFF file's first picture (TIFF 6.0), with its descriptive tags gathered into an EXIF block. */
import { concatBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../../../errors.ts';
import { bigEndian, decodeField, littleEndian, tagAt, tagBytes, unlessMalformed, viewOf } from '../bytes.ts';
import { cutOff } from '../format.ts';
import { checkDimensions } from '../limits.ts';
import { directoryAt, ENTRY_BYTES, isLittleEndian, LONG, type Directory } from '../metadata/directory.ts';
import { exifOrientation, TAGS } from '../metadata/exif.ts';
import { readResources } from '../metadata/iptc.ts';
import { addExtra, emptyContainer, type Container } from './container.ts';

const [SUBFILE_TYPE, BITS, COMPRESSION, PHOTOMETRIC, RESOLUTION, UNIT] = [254, 258, 259, 262, 282, 296];
const [SUBFILES, EXTRA_SAMPLES, LAYERS, DNG_VERSION, C2PA] = [330, 338, 37724, 50706, 52545];
/** The tags of where strips or tiles are, and of how long they are. */
const PIECES = [
  [273, 279],
  [324, 325],
];
const [JPEG, INKS, MOSAIC] = [7, 5, 32803];
const POINTERS = [TAGS.details, TAGS.gps, TAGS.interoperability];
/** Tags that say how the pixels are stored, or that `Metadata` has a place for. */
const NOT_EXIF = new Set([
  ...[254, 255, 256, 257, 258, 259, 262, 263, 266, 273, 277, 278, 279, 280, 281, 284, 292, 293, 297, 317, 320],
  ...[322, 323, 324, 325, 330, 332, 338, 339, 340, 341, 347, 512, 513, 514, 529, 530, 531, 532],
  ...[TAGS.xmp, TAGS.iptc, TAGS.photoshop, TAGS.icc, LAYERS, C2PA],
]);
/** So that one large value does not push the rest out of a JPEG. */
const MAX_VALUE_BYTES = 32_768;
const MAX_ENTRIES = 512;
const MAX_PAGES = 16;

export function readTiff(bytes: Uint8Array): Container {
  const main = directoryAt(bytes);
  const isPreview = (page: Directory): boolean => ((page.number(SUBFILE_TYPE) ?? 0) & 1) === 1;
  const raw = main.entries.has(DNG_VERSION) || main.number(PHOTOMETRIC) === MOSAIC || tagAt(bytes, 8, 3) === 'CR\x02';
  if (raw || (isPreview(main) && main.entries.has(SUBFILES))) {
    throw new MetasealError('unsupported-format', 'This is a camera raw file. Develop it to JPEG, PNG or TIFF first.');
  }

  const file = emptyContainer('tiff', main.number(COMPRESSION) === JPEG ? 'lossy' : 'lossless');
  [file.width, file.height] = [main.number(TAGS.width) ?? 0, main.number(TAGS.height) ?? 0];
  checkDimensions(file.width, file.height);
  for (const [starts, lengths] of PIECES) {
    const last = (main.entries.get(starts)?.count ?? 0) - 1;
    if (last >= 0 && (main.number(starts, last) ?? Infinity) + (main.number(lengths, last) ?? 0) > bytes.length)
      throw cutOff('tiff');
  }
  const photometric = main.number(PHOTOMETRIC) ?? 2;
  file.channels = photometric < 2 ? 'grey' : photometric === INKS ? 'cmyk' : 'rgb';
  file.bits = main.number(BITS) ?? 1;
  file.orientation = exifOrientation(bytes);
  file.contentCredentials = main.entries.has(C2PA);
  file.spareChannel = main.number(EXTRA_SAMPLES) === 0;
  if (file.spareChannel || (main.entries.get(EXTRA_SAMPLES)?.count ?? 0) > 1) addExtra(file, 'the further channels');
  if (main.entries.has(LAYERS)) addExtra(file, "Photoshop's layers");
  let page = unlessMalformed(main.next);
  for (let pages = 1; page && pages < MAX_PAGES && isPreview(page); pages++) page = unlessMalformed(page.next);
  file.animated = page !== undefined;
  if (page) addExtra(file, 'the further pages');
  readMetadata(bytes, main, file);
  return file;
}

function readMetadata(bytes: Uint8Array, main: Directory, file: Container): void {
  const { metadata } = file;
  const block = (tag: number): Uint8Array | undefined => main.entries.get(tag)?.value;
  const [xmp, resolution, little] = [block(TAGS.xmp), block(RESOLUTION), isLittleEndian(bytes)];
  readResources(block(TAGS.photoshop) ?? new Uint8Array(), metadata);
  metadata.icc = block(TAGS.icc);
  metadata.xmp = xmp && decodeField(xmp).replace(/\0[^]*/, '');
  metadata.iptc = block(TAGS.iptc) ?? metadata.iptc;
  if (resolution?.length === 8) {
    const perUnit = viewOf(resolution).getUint32(0, little) / (viewOf(resolution).getUint32(4, little) || 1);
    metadata.density = Math.round(perUnit * ([0, 0, 1, 2.54][main.number(UNIT) ?? 2] ?? 0)) || undefined;
  }
  const encode = little ? littleEndian : bigEndian;
  const header = concatBytes(tagBytes(little ? 'II' : 'MM'), encode(42, 2), encode(8, 4));
  metadata.exif = concatBytes(header, copyDirectory(main, header.length, encode, file));
}

/** A directory, its values and the directories below it, laid out to stand at `offset`. */
function copyDirectory(
  from: Directory,
  offset: number,
  encode: typeof bigEndian,
  file: Container,
  depth = 0,
): Uint8Array {
  const kept = [...from.entries].filter(([tag, { type, value }], index) => {
    if (NOT_EXIF.has(tag)) return false;
    // Types from 16 up are BigTIFF's own.
    const fits = POINTERS.includes(tag)
      ? depth < 2 && !!unlessMalformed(() => from.below(tag))
      : value.length <= MAX_VALUE_BYTES && index < MAX_ENTRIES && type < 16;
    if (!fits) addExtra(file, `the TIFF tag ${tag}`);
    return fits;
  });
  const [entries, values]: Uint8Array[][] = [[encode(kept.length, 2)], []];
  let free = offset + 2 + ENTRY_BYTES * kept.length + 4;
  for (const [tag, { type, count, value }] of kept) {
    const below = POINTERS.includes(tag) && from.below(tag);
    const body = below ? copyDirectory(below, free, encode, file, depth + 1) : value;
    entries.push(encode(tag, 2), encode(below ? LONG : type, 2), encode(below ? 1 : count, 4));
    entries.push(body.length > 4 ? encode(free, 4) : concatBytes(body, new Uint8Array(4 - body.length)));
    if (body.length <= 4) continue;
    values.push(body, new Uint8Array(body.length & 1));
    free += body.length + (body.length & 1);
  }
  return concatBytes(...entries, new Uint8Array(4), ...values);
}
