/** What is read from a file's container, around its compressed pixels, and what is put back. */
import type { InputFormat } from '../codec.ts';
import type { DeclaredColour } from '../colour/declared.ts';
import type { Subsampling } from '../jpeg/blocks.ts';

/** Anything in a file that is neither its picture nor a block that has a field in `Metadata`. */
export interface Extra {
  /** For a warning, as in "the APP4 segment". */
  name: string;
  /** With its wrapping, if it can be copied as it is into another file of the same format. */
  block?: Uint8Array;
}

/** A file's metadata blocks, without the wrapping that each container gives them. */
export interface Metadata {
  icc?: Uint8Array;
  /** The body of PNG's `cICP` chunk. */
  cicp?: Uint8Array;
  /** A TIFF structure. */
  exif?: Uint8Array;
  /** One packet, with a JPEG's Extended XMP merged into it. */
  xmp?: string;
  /** IPTC-IIM records. */
  iptc?: Uint8Array;
  /** Photoshop's other resources, by number, each with its wrapping. */
  resources?: Map<number, Uint8Array>;
  /** PNG's text fields. A JPEG or GIF comment is `Comment`. */
  text: Map<string, string>;
  /** Pixels per inch. */
  density?: number;
  extras?: Extra[];
  /** What follows a JPEG's pictures, such as a motion photo's video. Readers find it from the end of the file. */
  trailer?: Uint8Array;
}

/** How a JPEG was compressed, as stored. */
export interface JpegCoding {
  subsampling: Subsampling;
  /** The quantisation steps of luma and chroma, row by row. */
  steps: Uint8Array[];
  /** From the first scan to the end of the picture. */
  scanBytes: number;
  /** Where the end marker belongs, in a file that lacks it. */
  missingEnd?: number;
}

export interface Container {
  format: InputFormat;
  /** As stored, before any orientation. */
  width: number;
  height: number;
  /** The turn that decoding applies, numbered as in EXIF. */
  orientation: number;
  channels: 'rgb' | 'grey' | 'cmyk';
  /** How much the compression loses: nothing, some detail, or also colour resolution (4:2:0). */
  compression: 'lossless' | 'lossy' | 'subsampled';
  /** A sample's. */
  bits: number;
  /** An AVIF or HEIC whose black and white are 16 and 235. */
  limitedRange?: boolean;
  /** A TIFF with a further channel that is not transparency. */
  spareChannel?: boolean;
  animated: boolean;
  contentCredentials: boolean;
  gainMap: boolean;
  declaredColour?: DeclaredColour;
  jpeg?: JpegCoding;
  metadata: Metadata;
}

/** A container with nothing read yet, for a parser to fill in. */
export function emptyContainer(format: InputFormat, compression: Container['compression']): Container {
  return {
    format,
    width: 0,
    height: 0,
    orientation: 1,
    channels: 'rgb',
    compression,
    bits: 8,
    animated: false,
    contentCredentials: false,
    gainMap: false,
    metadata: { text: new Map() },
  };
}

export const VIDEO = "the motion photo's video";
export const TRAILER = 'the data after the picture';
/** No honest file has this many. The last one taken stands for all the rest. */
const MAX_EXTRAS = 1000;

export function addExtra({ metadata }: Container, name: string, block?: Uint8Array): void {
  const extras = (metadata.extras ??= []);
  if (extras.length < MAX_EXTRAS) extras.push({ name, block });
  else extras[MAX_EXTRAS] = { name: 'further blocks' };
}

/** Text under a keyword that may be there already. */
export function addText({ text }: Metadata, keyword: string, value: string): void {
  const before = text.get(keyword);
  text.set(keyword, before === undefined || before === value ? value : `${before}\n${value}`);
}

/** The label that a block opens with, in quotes, reduced to what is safe to show. */
export function labelOf(start: string): string {
  const label = /^[\w .:/#-]{2,40}/.exec(start)?.[0].trim();
  return label ? ` "${label}"` : '';
}

/** Whether bytes only fill a file up to some length. */
export function isPadding(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0 || byte === 0xff || byte === 0x0a || byte === 0x0d || byte === 0x20);
}
