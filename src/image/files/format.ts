/** Tells a file's format from its first bytes, whatever its name says. */
import { MetasealError } from '../../errors.ts';
import { tagAt, viewOf } from './bytes.ts';
import type { InputFormat, OutputFormat } from './codec.ts';

export const FORMAT_NAMES = {
  jpeg: 'JPEG',
  png: 'PNG',
  webp: 'WebP',
  avif: 'AVIF',
  gif: 'GIF',
  heic: 'HEIC',
  tiff: 'TIFF',
} as const;

export const OUTPUT_FORMATS: readonly OutputFormat[] = ['jpeg', 'png', 'webp', 'avif', 'gif'];

/** What a format is sealed to unless another is asked for. */
export function defaultOutput(format: InputFormat): OutputFormat {
  if (format === 'heic') return 'jpeg';
  return format === 'gif' || format === 'tiff' ? 'png' : format;
}

/** The usual extension comes first. */
export const EXTENSIONS: Record<InputFormat, readonly string[]> = {
  jpeg: ['.jpg', '.jpeg', '.jpe', '.jfif'],
  png: ['.png', '.apng'],
  webp: ['.webp'],
  avif: ['.avif', '.avifs'],
  gif: ['.gif'],
  heic: ['.heic', '.heif', '.hif'],
  tiff: ['.tif', '.tiff'],
};

export const MIME_TYPES: Record<InputFormat, string> = {
  jpeg: 'image/jpeg',
  png: 'image/png',
  webp: 'image/webp',
  avif: 'image/avif',
  gif: 'image/gif',
  heic: 'image/heic',
  tiff: 'image/tiff',
};

const SNIFFED_BYTES = 1024;
const CONVERT = 'Convert it to JPEG or PNG first.';

/** Files that people mistake for usable pictures: how they begin, the error's code, and what to say. */
const LOOKALIKES: [RegExp, string, string][] = [
  [
    /^(.{4}ftypcrx |IIR[OS]|IIU\0|FUJIFILM)/s,
    'unsupported-format',
    'This is a camera raw file. Develop it to JPEG, PNG or TIFF first.',
  ],
  [/^(\xff\n|.{4}JXL )/s, 'unsupported-format', `This is a JPEG XL picture, which metaseal cannot read. ${CONVERT}`],
  [/^BM.{4}\0{4}/s, 'unsupported-format', `This is a BMP picture, which metaseal cannot read. ${CONVERT}`],
  [/^%PDF-/, 'not-a-picture', 'This is a PDF document, not a picture. Export the picture in it as JPEG or PNG.'],
  [/^.{4}ftyp/s, 'not-a-picture', 'This is a video, not a picture. Save a frame of it as JPEG or PNG.'],
  [
    /^(\xef\xbb\xbf)?\s*(<(\?xml|!--|!doctype svg)[^]*?)?<svg[\s>]/i,
    'svg',
    'This is an SVG drawing, which has no pixels to hold a seal. Export it as PNG first.',
  ],
  [
    /^(\xef\xbb\xbf)?\s*<[!?a-z]/i,
    'web-page',
    'This is a web page (HTML), not a picture: perhaps a login or error page. Open it in a browser and save the picture itself.',
  ],
];

export function sniffFormat(bytes: Uint8Array): InputFormat | undefined {
  const start = tagAt(bytes, 0, SNIFFED_BYTES);
  if (start.startsWith('\xff\xd8\xff')) return 'jpeg';
  if (start.startsWith('\x89PNG\r\n\x1a\n')) return 'png';
  if (/^RIFF.{4}WEBP/s.test(start)) return 'webp';
  if (/^GIF8[79]a/.test(start)) return 'gif';
  if (/^(II[*+]\0|MM\0[*+])/.test(start)) return 'tiff';
  const brands = start.startsWith('ftyp', 4) ? start.slice(8, viewOf(bytes).getUint32(0)) : '';
  if (/avi[fs]/.test(brands)) return 'avif';
  if (/hei[cxms]|hev[cx]|^m[is]f1/.test(brands)) return 'heic';
  return undefined;
}

/** The format of a file, or an error that says what the file is instead. */
export function detectFormat(bytes: Uint8Array): InputFormat {
  if (bytes.length === 0) throw new MetasealError('empty-file', 'The file is empty. Download or copy it again.');
  const format = sniffFormat(bytes);
  if (format) return format;
  const start = tagAt(bytes, 0, SNIFFED_BYTES);
  for (const [pattern, code, message] of LOOKALIKES) if (pattern.test(start)) throw new MetasealError(code, message);
  throw new MetasealError(
    'not-a-picture',
    'This is not a picture that metaseal can read. Use a JPEG, PNG, WebP, AVIF or GIF file, or on the command line HEIC or TIFF.',
  );
}

export function cutOff(format: InputFormat): MetasealError {
  return new MetasealError(
    'truncated-file',
    `The ${FORMAT_NAMES[format]} file is cut off (truncated). Download or copy it again.`,
  );
}

export function corrupt(format: InputFormat, cause?: unknown): MetasealError {
  return new MetasealError(
    'corrupt-file',
    `The ${FORMAT_NAMES[format]} file is corrupt and cannot be decoded. Get another copy of it.`,
    { cause },
  );
}
