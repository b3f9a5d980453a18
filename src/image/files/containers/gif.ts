/** GIF's blocks (GIF89a): reading them, and adding metadata to a new file. */
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { after, decodeField, tagAt, tagBytes, viewOf } from '../bytes.ts';
import { corrupt } from '../format.ts';
import { checkDimensions } from '../limits.ts';
import {
  addExtra,
  addText,
  emptyContainer,
  isPadding,
  labelOf,
  TRAILER as APPENDED,
  type Container,
  type Metadata,
} from './container.ts';

const [EXTENSION, FRAME, TRAILER] = [0x21, 0x2c, 0x3b];
const [CONTROL, COMMENT, APPLICATION] = [0xf9, 0xfe, 0xff];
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
    else {
      if (!isPadding(bytes.subarray(at + 1))) addExtra(file, APPENDED);
      break;
    }
  }
  return file;
}

function skipSubBlocks(view: DataView, start: number): number {
  let at = start;
  while (view.getUint8(at) > 0) at += view.getUint8(at) + 1;
  return at + 1;
}

function readExtension(label: number, body: Uint8Array, file: Container): void {
  if (label === COMMENT) addText(file.metadata, 'Comment', decodeField(joinSubBlocks(body)));
  else if (label === CONTROL || after(body, '\x0bNETSCAPE2.0')) return;
  else if (after(body, '\x0bC2PA_GIF')) file.contentCredentials = true;
  else if (after(body, XMP)) file.metadata.xmp = decodeField(body.subarray(XMP.length, -XMP_TRAILER.length));
  else addExtra(file, `the extension${labelOf(tagAt(body, 1, 11))}`);
}

function joinSubBlocks(body: Uint8Array): Uint8Array {
  const joined = new Uint8Array(body.length);
  let length = 0;
  for (let at = 0; body[at] > 0; length += body[at], at += body[at] + 1) {
    joined.set(body.subarray(at + 1, at + 1 + body[at]), length);
  }
  return joined.subarray(0, length);
}

/** Adds the comment and XMP, all that GIF has a place for, before the trailer. */
export function addGifMetadata(gif: Uint8Array, { xmp, text }: Metadata): Uint8Array {
  const parts = [gif.subarray(0, -1)];
  const comment = utf8ToBytes(text.get('Comment') ?? '');
  const subBlocks = Array.from({ length: Math.ceil(comment.length / MAX_SUB_BLOCK) }, (_, index) => {
    const piece = comment.subarray(index * MAX_SUB_BLOCK, (index + 1) * MAX_SUB_BLOCK);
    return [piece.length, ...piece];
  });
  if (comment.length > 0) parts.push(Uint8Array.from([EXTENSION, COMMENT, ...subBlocks.flat(), 0]));
  if (xmp) parts.push(Uint8Array.of(EXTENSION, APPLICATION), tagBytes(XMP), utf8ToBytes(xmp), XMP_TRAILER);
  return concatBytes(...parts, Uint8Array.of(TRAILER));
}
