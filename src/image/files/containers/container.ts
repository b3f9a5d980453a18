/** What is read from a file's container, around its compressed pixels, and what is put back. */
import type { InputFormat } from '../codec.ts';
import type { Subsampling } from '../jpeg/blocks.ts';

/** A file's metadata blocks, without the wrapping that each container gives them. */
export interface Metadata {
  icc?: Uint8Array;
  /** A TIFF structure. */
  exif?: Uint8Array;
  xmp?: string;
  /** IPTC-IIM records. */
  iptc?: Uint8Array;
  /** PNG's text fields. A JPEG or GIF comment is `Comment`. */
  text: Map<string, string>;
  /** Pixels per inch. */
  density?: number;
}

/** A colour space that a file gives in numbers, in place of a profile. */
export interface DeclaredColour {
  /** The x and y of white, red, green and blue. Those of sRGB if absent. */
  chromaticities?: readonly number[];
  /** The exponent from stored values to light. The sRGB curve if absent. */
  gamma?: number;
}

/** How a JPEG was compressed, as stored. */
export interface JpegCoding {
  subsampling: Subsampling;
  /** The quantisation steps of luma and chroma, row by row. */
  steps: Uint8Array[];
  /** From the first scan to the end of the picture. */
  scanBytes: number;
}

export interface Container {
  format: InputFormat;
  /** As stored, before any orientation. */
  width: number;
  height: number;
  channels: 'rgb' | 'grey' | 'cmyk';
  /** How much the compression loses: nothing, some detail, or also colour resolution (4:2:0). */
  compression: 'lossless' | 'lossy' | 'subsampled';
  /** A PNG with 16 bits a sample. */
  deep: boolean;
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
    channels: 'rgb',
    compression,
    deep: false,
    animated: false,
    contentCredentials: false,
    gainMap: false,
    metadata: { text: new Map() },
  };
}

const D65 = [0.3127, 0.329];
/** Colour primaries by their code point in ITU-T H.273: BT.2020 and Display P3. */
const CODED_PRIMARIES: Record<number, readonly number[] | undefined> = {
  9: [...D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046],
  12: [...D65, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06],
};
/** Transfer characteristics in H.273 that are a plain power. */
const CODED_GAMMAS: Record<number, number | undefined> = { 4: 2.2, 5: 2.8, 8: 1 };

/** The colour space of PNG's `cICP` chunk or AVIF's `nclx` box, unless it is sRGB or unknown. */
export function codedColour(primaries: number, transfer: number): DeclaredColour | undefined {
  const [chromaticities, gamma] = [CODED_PRIMARIES[primaries], CODED_GAMMAS[transfer]];
  return chromaticities || gamma ? { chromaticities, gamma } : undefined;
}
