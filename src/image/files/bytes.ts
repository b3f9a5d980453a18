/** Reading and writing the integers and strings that image files are made of. */

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A short run of bytes as one character each, for comparing with a tag. */
export function tagAt(bytes: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + length));
}

/** What follows `prefix`, if the bytes start with it. */
export function after(bytes: Uint8Array, prefix: string): Uint8Array | undefined {
  return tagAt(bytes, 0, prefix.length) === prefix ? bytes.subarray(prefix.length) : undefined;
}

export function tagBytes(tag: string): Uint8Array {
  return Uint8Array.from(tag, (character) => character.charCodeAt(0));
}

export function bigEndian(value: number, length: number): Uint8Array {
  return littleEndian(value, length).reverse();
}

export function littleEndian(value: number, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => value >>> (8 * index));
}

/** Metadata is UTF-8 in new files and Windows-1252 in old ones, whatever it declares. */
export function decodeField(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Runs a reader of optional metadata. A malformed block must not cost the user the picture. */
export function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
