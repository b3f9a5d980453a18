/** The directories of tagged values that TIFF files and EXIF blocks are made of (TIFF 6.0, section 2, and BigTIFF). */
import { decodeField, tagAt, viewOf } from '../bytes.ts';

export const [SHORT, LONG] = [3, 4];
export const ENTRY_BYTES = 12;
/** The bytes of one value, by type. */
const SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

export interface Entry {
  /** Where the entry is. */
  at: number;
  type: number;
  count: number;
  /** A view into the file, which is cut short if the file is. */
  value: Uint8Array;
}

export interface Directory {
  entries: Map<number, Entry>;
  number(tag: number, index?: number): number | undefined;
  text(tag: number): string | undefined;
  /** Changes a number that is already there. */
  replace(tag: number, value: number, index?: number): void;
  /** Wipes an entry and its value. The later entries move up, so the directory must be read again to use them. */
  remove(tag: number): void;
  /** The directory that a tag points to. */
  below(tag: number): Directory | undefined;
  next(): Directory | undefined;
  /** Makes this the last directory. */
  unlink(): void;
}

export const isLittleEndian = (tiff: Uint8Array): boolean => tagAt(tiff, 0, 2) === 'II';

/** By default the first. Throws a `RangeError` if its entries are not all there. */
export function directoryAt(tiff: Uint8Array, offset?: number): Directory {
  const view = viewOf(tiff);
  const little = isLittleEndian(tiff);
  const read = (at: number, size: number): number => {
    if (size === 8) return Number(view.getBigUint64(at, little));
    return size === 1 ? view.getUint8(at) : view[size === 2 ? 'getUint16' : 'getUint32'](at, little);
  };
  const word = read(2, 2) === 43 ? 8 : 4;
  const start = offset ?? read(word, word);
  const [countBytes, entryBytes] = word === 8 ? [8, 20] : [2, ENTRY_BYTES];
  const end = (): number => start + countBytes + entryBytes * read(start, countBytes);

  const entries = new Map<number, Entry>();
  for (let at = start + countBytes, last = end(); at < last; at += entryBytes) {
    const [type, count, field] = [read(at + 2, 2), read(at + 4, word), at + 4 + word];
    const length = count * (SIZES[type] ?? 0);
    const from = length > word ? read(field, word) : field;
    entries.set(read(at, 2), { at, type, count, value: tiff.subarray(from, from + length) });
  }
  const placeOf = (tag: number, index: number): [at: number, size: number] | undefined => {
    const entry = entries.get(tag);
    const size = entry && SIZES[entry.type];
    if (!size || (index + 1) * size > entry.value.length) return undefined;
    return [entry.value.byteOffset - tiff.byteOffset + index * size, size];
  };
  const number = (tag: number, index = 0): number | undefined => {
    const place = placeOf(tag, index);
    return place && read(...place);
  };
  const follow = (at: number | undefined): Directory | undefined =>
    at && at + countBytes <= tiff.length ? directoryAt(tiff, at) : undefined;

  return {
    entries,
    number,
    text(tag) {
      const entry = entries.get(tag);
      return entry && decodeField(entry.value);
    },
    replace(tag, value, index = 0) {
      const [at, size] = placeOf(tag, index) ?? [0, 0];
      if (size === 2 || size === 4) view[size === 2 ? 'setUint16' : 'setUint32'](at, value, little);
    },
    remove(tag) {
      const entry = directoryAt(tiff, start).entries.get(tag);
      if (!entry) return;
      const last = end() + word;
      entry.value.fill(0);
      tiff.copyWithin(entry.at, entry.at + entryBytes, last).fill(0, last - entryBytes, last);
      view.setUint16(start, read(start, countBytes) - 1, little);
    },
    below: (tag) => follow(number(tag)),
    next: () => follow(end() + word <= tiff.length ? read(end(), word) : 0),
    unlink: () => void tiff.fill(0, end(), end() + word),
  };
}
