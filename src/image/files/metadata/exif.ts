/** The little of EXIF (CIPA DC-008) that sealing touches. Blocks are edited in place, as makers' notes hold offsets. */
import { tagBytes, unlessMalformed } from '../bytes.ts';
import type { Rewrite } from './carry.ts';
import type { Credits } from './credits.ts';
import { directoryAt, type Directory } from './directory.ts';
import { swapsSides, turnPoint } from './orientation.ts';

export const TAGS = {
  interoperabilityIndex: 0x0001,
  latitude: 0x0002,
  width: 0x0100,
  height: 0x0101,
  description: 0x010e,
  orientation: 0x0112,
  creator: 0x013b,
  thumbnailStart: 0x0201,
  thumbnailLength: 0x0202,
  xmp: 0x02bc,
  copyright: 0x8298,
  iptc: 0x83bb,
  photoshop: 0x8649,
  details: 0x8769,
  icc: 0x8773,
  gps: 0x8825,
  subjectArea: 0x9214,
  makerNote: 0x927c,
  colourSpace: 0xa001,
  pixelWidth: 0xa002,
  pixelHeight: 0xa003,
  interoperability: 0xa005,
  subjectLocation: 0xa214,
  gamma: 0xa500,
};
/** The transfer function, white point and primaries that a camera states for Adobe RGB, and a profile. */
const COLOUR_TAGS = [0x012d, 0x013e, 0x013f, TAGS.icc];
const GEOTIFF_TAGS = [0x830e, 0x8482, 0x85d8, 0x87af, 0x87b0, 0x87b1];
const SRGB = 1;

/** From 1 to 8, where 1 is upright and 5 to 8 swap width and height. */
export function exifOrientation(exif: Uint8Array | undefined): number {
  const orientation = exif && unlessMalformed(() => directoryAt(exif).number(TAGS.orientation));
  return orientation && orientation <= 8 ? orientation : 1;
}

export function exifCredits(exif: Uint8Array): Credits {
  const main = directoryAt(exif);
  return {
    description: main.text(TAGS.description),
    creator: main.text(TAGS.creator),
    copyright: main.text(TAGS.copyright),
  };
}

/** Phones without a fix write the directory all the same, with zeros. */
export function exifHasPosition(exif: Uint8Array): boolean {
  const main = directoryAt(exif);
  const latitude = main.below(TAGS.gps)?.entries.get(TAGS.latitude)?.value;
  const isSet = (at: number): boolean => !!latitude?.subarray(at, at + 4).some(Boolean);
  return [0, 8, 16].some(isSet) || GEOTIFF_TAGS.some((tag) => main.entries.has(tag));
}

export function hasMakerNote(exif: Uint8Array): boolean {
  return directoryAt(exif).below(TAGS.details)?.entries.has(TAGS.makerNote) ?? false;
}

/** A copy that describes the sealed pixels, without the thumbnail, which shows the unsealed picture. */
export function refreshExif(source: Uint8Array, rewrite: Rewrite): Uint8Array {
  const { width, height } = rewrite;
  const exif = Uint8Array.from(source);
  const main = directoryAt(exif);
  const details = main.below(TAGS.details);
  if (!rewrite.keepsOrientationTag) main.replace(TAGS.orientation, 1);
  main.replace(TAGS.width, width);
  main.replace(TAGS.height, height);
  details?.replace(TAGS.pixelWidth, width);
  details?.replace(TAGS.pixelHeight, height);
  if (details) turnSubject(details, rewrite);
  if (rewrite.converted) labelAsSrgb(main, details);

  const thumbnail = unlessMalformed(main.next);
  main.unlink();
  const start = thumbnail?.number(TAGS.thumbnailStart);
  if (!start) return exif;
  const end = start + (thumbnail?.number(TAGS.thumbnailLength) ?? 0);
  return end >= exif.length ? exif.subarray(0, start) : exif.fill(0, start, end);
}

/** A centre in pixels, and then a diameter, or a width and a height. */
function turnSubject(details: Directory, { orientation, width, height }: Rewrite): void {
  const swapped = swapsSides(orientation);
  for (const tag of [TAGS.subjectArea, TAGS.subjectLocation]) {
    const [x, y, across, down] = [0, 1, 2, 3].map((index) => details.number(tag, index));
    if (x === undefined || y === undefined) continue;
    const turned = turnPoint(orientation, x, y, swapped ? [height, width] : [width, height]);
    if (swapped && across !== undefined && down !== undefined) turned.push(down, across);
    turned.forEach((value, index) => details.replace(tag, Math.max(0, value), index));
  }
}

function labelAsSrgb(main: Directory, details: Directory | undefined): void {
  details?.replace(TAGS.colourSpace, SRGB);
  const index = unlessMalformed(() => details?.below(TAGS.interoperability))?.entries.get(TAGS.interoperabilityIndex);
  if (index && index.value.length >= 3) index.value.set(tagBytes('R98'));
  details?.remove(TAGS.gamma);
  COLOUR_TAGS.forEach(main.remove);
}

/** A copy without the position, and without the blocks that may repeat it in a form of their own. */
export function exifWithoutLocation(source: Uint8Array): Uint8Array {
  const exif = Uint8Array.from(source);
  const main = directoryAt(exif);
  const details = main.below(TAGS.details);
  for (const parent of details ? [details, main] : [main]) {
    const gps = parent.below(TAGS.gps);
    for (const tag of gps?.entries.keys() ?? []) gps?.remove(tag);
    [TAGS.gps, TAGS.makerNote, TAGS.xmp, TAGS.iptc, TAGS.photoshop, ...GEOTIFF_TAGS].forEach(parent.remove);
  }
  return exif;
}
