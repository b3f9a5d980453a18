/** The fields that say who made a picture and what it shows, and carrying them into a sealed file. */
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { unlessMalformed } from '../bytes.ts';
import type { OutputFormat } from '../codec.ts';
import type { Metadata } from '../containers/container.ts';
import { exifCredits, refreshExif } from './exif.ts';
import { iptcCredits } from './iptc.ts';
import { addXmpCredits, refreshXmp, xmpCredits } from './xmp.ts';

export interface Credits {
  description?: string;
  creator?: string;
  copyright?: string;
  credit?: string;
}

/** What cameras and programs write in place of a description. */
const PLACEHOLDER =
  /^(default|dav|cof|sony dsc|.*digital camera|dcim[\\/].*|screenshot|creator: gd-jpeg.*|created with gimp|<.*>)$/i;
/** JPEG's limit on one block, less room for its label. */
const MAX_JPEG_BLOCK = 65_500;

/** Each field from XMP, else IPTC, else EXIF, else PNG's text. */
export function readCredits({ xmp, iptc, exif, text }: Metadata): Credits {
  const sources = [
    { description: text.get('Description'), creator: text.get('Author'), copyright: text.get('Copyright') },
    exif && unlessMalformed(() => exifCredits(exif)),
    iptc && unlessMalformed(() => iptcCredits(iptc)),
    xmp && unlessMalformed(() => xmpCredits(xmp)),
  ];
  const fields = sources
    .flatMap((source) => Object.entries<string | undefined>({ ...source }))
    .map(([field, value]) => [field, value?.replace(/\0[^]*/, '').trim()])
    .filter(([field, value]) => value && !(field === 'description' && PLACEHOLDER.test(value)));
  return Object.fromEntries(fields) as Credits;
}

/**
 * The metadata for a sealed copy: everything but what no longer describes its pixels. Credits in
 * a block that `format` has no place for move into XMP.
 */
export function carryMetadata(source: Metadata, format: OutputFormat, width: number, height: number): Metadata {
  const fits = (block: Uint8Array): boolean => format !== 'jpeg' || block.length <= MAX_JPEG_BLOCK;
  const { exif: oldExif, iptc } = source;
  const exif = oldExif && unlessMalformed(() => refreshExif(oldExif, width, height));
  const xmp = source.xmp && refreshXmp(source.xmp);
  const carried: Metadata = {
    exif: exif && format !== 'gif' && fits(exif) ? exif : undefined,
    xmp: xmp && fits(utf8ToBytes(xmp)) ? xmp : undefined,
    iptc: iptc && format === 'jpeg' && fits(iptc) ? iptc : undefined,
    text: new Map([...source.text].filter(([keyword]) => format === 'png' || keyword === 'Comment')),
    density: source.density,
  };
  const kept = readCredits(carried);
  const lost = Object.entries(readCredits(source)).filter(([field, value]) => kept[field as keyof Credits] !== value);
  if (lost.length > 0) carried.xmp = addXmpCredits(carried.xmp, Object.fromEntries(lost));
  return carried;
}
