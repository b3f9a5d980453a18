/** GIF's blocks (GIF89a): reading them, and adding metadata to a new file. */
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { after, decodeField, tagBytes, viewOf } from '../bytes.ts';
import { corrupt } from '../format.ts';
import { checkDimensions } from '../limits.ts';
import { emptyContainer, type Container, type Metadata } from './container.ts';

const [EXTENSION, FRAME, TRAILER] = [0x21, 0x2c, 0x3b];
const [COMMENT, APPLICATION] = [0xfe, 0xff];
const XMP = '\x0bXMP DataXMP';
/** XMP is stored raw, and ends in bytes that lead any reader of sub-blocks to the terminator. */
const XMP_TRAILER = Uint8Array.of(1, ...Array.from({ length: 256 }, (_, index) => 255 - index), 0);
const MAX_SUB_BLOCK = 255;

const paletteBytes = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

export function readGif(bytes: Uint8Array): Container {
  const file = emptyContainer('gif', 'lossless');
  const view = viewOf(bytes);
  [file.width, file.height] = [view.getUint16(6, true), view.getUint16(8, true)];
  checkDimensions(file.width, file.height);

  let frames = 0;
  // Browsers show a file that lacks only its trailer.
  for (let at = 13 + paletteBytes(view.getUint8(10)); frames === 0 || at !== bytes.length;) {
    const block = view.getUint8(at);
    if (block === FRAME) {
      const [left, top, width, height] = [1, 3, 5, 7].map((field) => view.getUint16(at + field, true));
      checkDimensions(left + width, top + height);
      at = skipSubBlocks(view, at + 11 + paletteBytes(view.getUint8(at + 9)));
      file.animated = ++frames > 1;
    } else if (block === EXTENSION) {
      const end = skipSubBlocks(view, at + 2);
      readExtension(bytes[at + 1], bytes.subarray(at + 2, end), file);
      at = end;
    } else if (frames === 0 && block === TRAILER) throw corrupt('gif');
    else if (frames === 0) at += 1;
    else break;
  }
  return file;
}

function skipSubBlocks(view: DataView, start: number): number {
  let at = start;
  while (view.getUint8(at) > 0) at += view.getUint8(at) + 1;
  return at + 1;
}

function readExtension(label: number, body: Uint8Array, file: Container): void {
  if (label === COMMENT) file.metadata.text.set('Comment', decodeField(body.subarray(1, 1 + body[0])));
  if (label !== APPLICATION) return;
  if (after(body, '\x0bC2PA_GIF')) file.contentCredentials = true;
  if (after(body, XMP)) file.metadata.xmp = decodeField(body.subarray(XMP.length, -XMP_TRAILER.length));
}

/** Adds the comment and XMP, all that GIF has a place for, before the trailer. */
export function addGifMetadata(gif: Uint8Array, { xmp, text }: Metadata): Uint8Array {
  const parts = [gif.subarray(0, -1)];
  const comment = utf8ToBytes(text.get('Comment') ?? '').subarray(0, MAX_SUB_BLOCK);
  if (comment.length > 0) parts.push(Uint8Array.of(EXTENSION, COMMENT, comment.length, ...comment, 0));
  if (xmp) parts.push(Uint8Array.of(EXTENSION, APPLICATION), tagBytes(XMP), utf8ToBytes(xmp), XMP_TRAILER);
  return concatBytes(...parts, Uint8Array.of(TRAILER));
}
