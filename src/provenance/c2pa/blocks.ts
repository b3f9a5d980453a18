/** Which bytes of a file hold its manifest, its other metadata, and its picture (C2PA 2.2, annex A). */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { tagAt, viewOf } from '../../image/files/bytes.ts';
import { sniffFormat } from '../../image/files/format.ts';

export interface Block {
  /** A `label` is AVIF's list of brands, which C2PA's own hash leaves out. */
  role: 'manifest' | 'metadata' | 'picture' | 'label';
  start: number;
  end: number;
  /** Where the content starts, past the container's wrapping. */
  content?: number;
}

type Walk = (file: Uint8Array, view: DataView) => Generator<Block>;

const [APP0, APP11, APP15, COMMENT, START_OF_SCAN] = [0xe0, 0xeb, 0xef, 0xfe, 0xda];
/** A marker, a length, "JP", an instance, a sequence number, and the header of the box that is continued. */
const APP11_WRAPPING = 20;
const C2PA_UUID = 'd8fec3d61b0e483c92975828877ec481';
const GIF_MANIFEST = '\x21\xff\x0bC2PA_GIF';

const jpeg: Walk = function* (file, view) {
  let at = 2;
  while (file[at] === 0xff && file[at + 1] !== START_OF_SCAN && at + 4 <= file.length) {
    const marker = file[at + 1];
    const end = marker === 0xff ? at + 1 : at + 2 + view.getUint16(at + 2);
    if (marker === APP11) yield { role: 'manifest', start: at, end, content: at + APP11_WRAPPING };
    else if ((marker >= APP0 && marker <= APP15) || marker === COMMENT) yield { role: 'metadata', start: at, end };
    else yield { role: 'picture', start: at, end };
    at = end;
  }
  yield { role: 'picture', start: at, end: file.length };
};

const png: Walk = function* (file, view) {
  for (let at = 8, end; at + 12 <= file.length; at = end) {
    end = at + 12 + view.getUint32(at);
    const type = tagAt(file, at + 4, 4);
    const role = type === 'caBX' ? 'manifest' : /^[A-Z]|tRNS|acTL|fcTL|fdAT/.test(type) ? 'picture' : 'metadata';
    yield { role, start: at, end };
  }
};

const webp: Walk = function* (file, view) {
  for (let at = 12, end; at + 8 <= file.length; at = end) {
    const length = view.getUint32(at + 4, true);
    end = at + 8 + length + (length & 1);
    const type = tagAt(file, at, 4);
    yield { role: type === 'C2PA' ? 'manifest' : /^(VP8[ L]|A)/.test(type) ? 'picture' : 'metadata', start: at, end };
  }
};

/** EXIF and XMP lie among the picture's data here, and count as picture. */
const boxes: Walk = function* (file, view) {
  for (let at = 0, end; at + 8 <= file.length; at = end) {
    const size = view.getUint32(at);
    const wide = size === 1 && at + 16 <= file.length;
    end = size === 0 ? file.length : at + Math.max(8, wide ? Number(view.getBigUint64(at + 8)) : size);
    const type = tagAt(file, at + 4, 4);
    const manifest = type === 'uuid' && bytesToHex(file.subarray(at + 8, at + 24)) === C2PA_UUID;
    yield { role: manifest ? 'manifest' : type === 'ftyp' ? 'label' : 'picture', start: at, end };
  }
};

/** The manifest is the first block after the palette, as the library writes it. */
const gif: Walk = function* (file) {
  const start = 13 + (file[10] & 0x80 ? 3 << ((file[10] & 7) + 1) : 0);
  let end = start;
  if (tagAt(file, start, GIF_MANIFEST.length) === GIF_MANIFEST) {
    for (end += 2; file[end] > 0;) end += file[end] + 1;
    yield { role: 'manifest', start, end: ++end };
  }
  yield { role: 'picture', start: 6, end: start };
  yield { role: 'picture', start: end, end: file.length };
};

const WALKS: Record<string, Walk | undefined> = { jpeg, png, webp, gif };

function* blocksOf(file: Uint8Array, wanted: Block['role']): Generator<Block> {
  const walk = tagAt(file, 4, 4) === 'ftyp' ? boxes : WALKS[sniffFormat(file) ?? ''];
  for (const block of walk?.(file, viewOf(file)) ?? []) if (block.role === wanted) yield block;
}

/** The bytes that the manifest store takes, if they are in one piece. */
export function manifestRange(file: Uint8Array): { start: number; length: number } | undefined {
  let range: Block | undefined;
  for (const block of blocksOf(file, 'manifest')) {
    if (range && block.start !== range.end) return undefined;
    range = { ...block, start: (range ?? block).start };
  }
  return range && { start: range.start, length: range.end - range.start };
}

/** The manifest store, joined up, with some of its wrapping. It is for measuring and searching, not for parsing. */
export function manifestBytes(file: Uint8Array): Uint8Array {
  const parts = Array.from(blocksOf(file, 'manifest'), ({ start, content, end }) =>
    file.subarray(content ?? start, end),
  );
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}

/** SHA-256 of the blocks in one role, in hex. */
export function hashOfBlocks(file: Uint8Array, role: 'picture' | 'label'): string {
  const hash = sha256.create();
  for (const { start, end } of blocksOf(file, role)) hash.update(file.subarray(start, end));
  return bytesToHex(hash.digest());
}
