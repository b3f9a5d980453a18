/** The little of EXIF (CIPA DC-008) that sealing touches: credits, orientation, size and the thumbnail. */
import { decodeField, tagAt, unlessMalformed, viewOf } from '../bytes.ts';
import type { Credits } from './credits.ts';

const TAGS = {
  width: 0x0100,
  height: 0x0101,
  description: 0x010e,
  orientation: 0x0112,
  creator: 0x013b,
  thumbnailStart: 0x0201,
  thumbnailLength: 0x0202,
  copyright: 0x8298,
  details: 0x8769,
  pixelWidth: 0xa002,
  pixelHeight: 0xa003,
};
const SHORT = 3;
const ENTRY_BYTES = 12;

interface Directory {
  number(tag: number): number | undefined;
  text(tag: number): string | undefined;
  /** Changes a number that is already there. */
  replace(tag: number, value: number): void;
  /** Where the offset of the next directory is stored. */
  link: number;
}

const isLittleEndian = (exif: Uint8Array): boolean => tagAt(exif, 0, 2) === 'II';
const offsetAt = (exif: Uint8Array, at: number): number => viewOf(exif).getUint32(at, isLittleEndian(exif));

function directoryAt(exif: Uint8Array, start: number = offsetAt(exif, 4)): Directory {
  const view = viewOf(exif);
  const little = isLittleEndian(exif);
  const link = start + 2 + ENTRY_BYTES * view.getUint16(start, little);
  const entries = new Map<number, number>();
  for (let at = start + 2; at < link; at += ENTRY_BYTES) entries.set(view.getUint16(at, little), at);
  const isShort = (at: number): boolean => view.getUint16(at + 2, little) === SHORT;
  return {
    link,
    number(tag) {
      const at = entries.get(tag);
      return at && (isShort(at) ? view.getUint16(at + 8, little) : view.getUint32(at + 8, little));
    },
    text(tag) {
      const at = entries.get(tag);
      if (at === undefined) return undefined;
      const length = view.getUint32(at + 4, little);
      const from = length > 4 ? view.getUint32(at + 8, little) : at + 8;
      return decodeField(exif.subarray(from, from + length));
    },
    replace(tag, value) {
      const at = entries.get(tag);
      if (at !== undefined) view[isShort(at) ? 'setUint16' : 'setUint32'](at + 8, value, little);
    },
  };
}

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

/**
 * A copy for upright pixels of the given size, without the thumbnail, which shows the unsealed
 * picture. It is edited in place, as makers' notes hold offsets that moving anything would break.
 */
export function refreshExif(source: Uint8Array, width: number, height: number): Uint8Array {
  const exif = Uint8Array.from(source);
  const main = directoryAt(exif);
  main.replace(TAGS.orientation, 1);
  main.replace(TAGS.width, width);
  main.replace(TAGS.height, height);
  const within = (offset: number | undefined): offset is number => !!offset && offset + 2 <= exif.length;

  const detailsStart = main.number(TAGS.details);
  if (within(detailsStart)) {
    const details = directoryAt(exif, detailsStart);
    details.replace(TAGS.pixelWidth, width);
    details.replace(TAGS.pixelHeight, height);
  }

  const nextStart = main.link + 4 <= exif.length ? offsetAt(exif, main.link) : 0;
  exif.fill(0, main.link, main.link + 4);
  if (!within(nextStart)) return exif;
  const thumbnail = directoryAt(exif, nextStart);
  const start = thumbnail.number(TAGS.thumbnailStart);
  if (!start) return exif;
  const end = start + (thumbnail.number(TAGS.thumbnailLength) ?? 0);
  return end >= exif.length ? exif.subarray(0, start) : exif.fill(0, start, end);
}
