/** What the flows need from a platform's image codecs. Node and the browser each supply one. */
import type { Pixels } from '../pixels.ts';
import type { Inventory } from './inventory.ts';

/** GIF is written only when asked for, as its 256 colours make a sealed picture coarser. */
export type OutputFormat = 'jpeg' | 'png' | 'webp' | 'avif' | 'gif';
/** HEIC and TIFF are read in Node only. */
export type InputFormat = OutputFormat | 'heic' | 'tiff';

/** What a file's header and metadata say. Width and height are those of the upright picture. */
export interface FileInfo {
  format: InputFormat;
  width: number;
  height: number;
  /** An animation is decoded at its first frame, and a TIFF of several pages at its first page. */
  animated: boolean;
  /** The file carries Content Credentials (C2PA), which changing its pixels would void. */
  contentCredentials: boolean;
  /** What the stored values mean. `profile` is RGB other than sRGB, such as Display P3. */
  colour: 'srgb' | 'profile' | 'grey' | 'cmyk';
  /** The file carries a gain map, a second picture that brightens the first on HDR screens. */
  gainMap: boolean;
  /** The description in the file's XMP, IPTC or EXIF fields. */
  description?: string;
}

export interface DecodedFile {
  info: FileInfo;
  pixels: Pixels;
  inventory: Inventory;
}

/** Whether a picture's seal verifies. One that is `stripped` of its profile has other colours, and need only name its signer. */
export type SealCheck = (pixels: Pixels, copy?: 'stripped') => Promise<boolean>;

export interface WriteOptions {
  /** From 1 to 100, for JPEG, WebP and AVIF. By default it follows the source, and is raised if the seal needs it. */
  quality?: number;
  /** Leaves out the GPS position and place names, and every block that could hold them in a form of its own. */
  stripLocation?: boolean;
}

export interface Codec {
  /** Decodes a file, or throws a `MetasealError` that names the cause and the remedy. */
  decode(bytes: Uint8Array): Promise<DecodedFile>;
  /**
   * Writes `sealed` with the colour, transparency and credit fields of the
   * file `source`, which decoded to `original`. A wide-gamut profile is kept if the seal `holds`
   * both with the profile applied and with it stripped; otherwise the file is written in sRGB.
   */
  write(
    source: Uint8Array,
    original: DecodedFile,
    sealed: Pixels,
    format: OutputFormat,
    holds?: SealCheck,
    options?: WriteOptions,
  ): Promise<Uint8Array>;
  /** The format to write a file back in: its own where this platform can, else PNG, or JPEG for HEIC. */
  outputFormat(info: FileInfo): OutputFormat;
  /** Passes opaque pixels through a real lossy encoder (4:2:0, quality 1 to 100) and back. */
  recompress(pixels: Pixels, format: 'jpeg' | 'webp', quality: number): Promise<Pixels>;
}
