/**
 * File names that are not UTF-8, as old archives and Latin-1 systems leave them. Each byte above 127 in such a name is
 * held as a lone surrogate from U+DC80 to U+DCFF, as in Python (PEP 383), so that the name can be opened again.
 */
import { isUtf8 } from 'node:buffer';

const RAW_BYTE = /([\udc80-\udcff])/u;
const RAW_BASE = 0xdc00;

export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : RAW_BASE + byte)).join('');
}

/** What to hand to the file system. */
export function systemPath(path: string): string | Buffer {
  if (!RAW_BYTE.test(path)) return path;
  const pieces = path.split(RAW_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - RAW_BASE) : Buffer.from(piece))),
  );
}

/** The path with its raw bytes read as Windows-1252, which is what they most often are. */
export function readablePath(path: string): string {
  const decoder = new TextDecoder('windows-1252');
  return path.replace(new RegExp(RAW_BYTE, 'gu'), (raw) => decoder.decode(Uint8Array.of(raw.charCodeAt(0) - RAW_BASE)));
}
