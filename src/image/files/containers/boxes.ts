/** The boxes of AVIF and HEIC (ISO/IEC 14496-12 and 23008-12), and the items that they describe. */
import { concatBytes } from '@noble/hashes/utils.js';
import { tagAt, viewOf } from '../bytes.ts';

/** A "full" box begins with a version and flags. */
export const FULL = 4;

export interface Box {
  type: string;
  body: Uint8Array;
  /** It claims more bytes than there are, or fewer than its header. No box follows it. */
  broken?: boolean;
}

export interface Item {
  /** Its four-letter type, then its name and media type. */
  kind: string;
  properties: Box[];
  /** The items that it refers to, by the type of reference. */
  references: Map<string, number[]>;
  /** Its bytes, put together only when asked for. */
  data?: () => Uint8Array;
  /** Where its last piece ends in the file. */
  end?: number;
}

export function* boxes(bytes: Uint8Array): Generator<Box> {
  const view = viewOf(bytes);
  for (let at = 0; at + 8 <= bytes.length;) {
    const wide = view.getUint32(at) === 1 && at + 16 <= bytes.length;
    const size = wide ? Number(view.getBigUint64(at + 8)) : view.getUint32(at) || bytes.length - at;
    const broken = size < 8 || at + size > bytes.length;
    yield { type: tagAt(bytes, at + 4, 4), body: bytes.subarray(at + (wide ? 16 : 8), at + size), broken };
    if (broken) return;
    at += size;
  }
}

export function child(parent: Uint8Array, wanted: string): Uint8Array {
  for (const { type, body } of boxes(parent)) if (type === wanted) return body;
  return new Uint8Array();
}

/** Reads big-endian numbers of any number of bytes, one after another. */
function numbersIn(bytes: Uint8Array, start: number = FULL): (length: number) => number {
  const view = viewOf(bytes);
  let at = start;
  return (length) => {
    let value = 0;
    for (const end = at + length; at < end; at++) value = value * 256 + view.getUint8(at);
    return value;
  };
}

/** The items of a file's `meta` box by their numbers, and the number of the picture to show. */
export function readItems(file: Uint8Array, meta: Uint8Array): { items: Map<number, Item>; primary: number } {
  const items = new Map<number, Item>();
  const list = child(meta, 'iinf');
  for (const { body } of boxes(list.subarray(FULL + (list[0] === 0 ? 2 : 4)))) {
    const idBytes = body[0] === 3 ? 4 : 2;
    const kind = tagAt(body, FULL + idBytes + 2, 128);
    items.set(numbersIn(body)(idBytes), { kind, properties: [], references: new Map() });
  }

  const references = child(meta, 'iref');
  for (const { type, body } of boxes(references.subarray(FULL))) {
    const [read, idBytes] = [numbersIn(body, 0), references[0] === 0 ? 2 : 4];
    const [from, count] = [read(idBytes), read(2)];
    const targets = Array.from({ length: count }, () => read(idBytes));
    items.get(from)?.references.set(type, targets);
  }

  const properties = [...boxes(child(child(meta, 'iprp'), 'ipco'))];
  for (const { type, body } of boxes(child(meta, 'iprp'))) if (type === 'ipma') associate(body, properties, items);
  locate(file, meta, items);
  const primary = child(meta, 'pitm');
  return { items, primary: numbersIn(primary)(primary[0] === 0 ? 2 : 4) };
}

function associate(box: Uint8Array, properties: Box[], items: Map<number, Item>): void {
  const read = numbersIn(box);
  for (let count = read(4); count > 0; count--) {
    const item = items.get(read(box[0] === 0 ? 2 : 4));
    for (let left = read(1); left > 0; left--) {
      // The top bit says whether the property is essential.
      const property = properties[(box[3] & 1 ? read(2) & 0x7fff : read(1) & 0x7f) - 1];
      if (property) item?.properties.push(property);
    }
  }
}

function locate(file: Uint8Array, meta: Uint8Array, items: Map<number, Item>): void {
  const box = child(meta, 'iloc');
  const [version, read, inline] = [box[0], numbersIn(box), child(meta, 'idat')];
  const sizes = read(2);
  const [offsetBytes, lengthBytes, baseBytes, indexBytes] = [12, 8, 4, 0].map((shift) => (sizes >> shift) & 15);
  for (let count = read(version < 2 ? 2 : 4); count > 0; count--) {
    const item = items.get(read(version < 2 ? 2 : 4));
    const store = [file, inline][version > 0 ? read(2) & 15 : 0];
    const elsewhere = read(2) !== 0;
    const base = read(baseBytes);
    const extents = Array.from({ length: Math.min(read(2), lengthBytes ? Infinity : 1) }, () => {
      read(version > 0 ? indexBytes : 0);
      const start = base + read(offsetBytes);
      return [start, start + (read(lengthBytes) || file.length - start)];
    });
    if (!item || !store || elsewhere) continue;
    if (store === file) item.end = extents.at(-1)?.[1];
    // Pieces that overlap could add up to far more than the file.
    if (extents.reduce((sum, [start, end]) => sum + Math.abs(end - start), 0) > file.length) continue;
    item.data = () =>
      extents.length === 1
        ? store.subarray(...extents[0])
        : concatBytes(...extents.map((extent) => store.subarray(...extent)));
  }
}
