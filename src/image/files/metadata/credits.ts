/** The fields that say who made a picture and what it shows. */
import { unlessMalformed } from '../bytes.ts';
import type { Metadata } from '../containers/container.ts';
import { exifCredits } from './exif.ts';
import { iptcCredits } from './iptc.ts';
import { xmpCredits } from './xmp.ts';

export interface Credits {
  description?: string;
  creator?: string;
  copyright?: string;
  credit?: string;
}

/** What cameras and programs write in place of a description. */
const PLACEHOLDER =
  /^(default|dav|cof|sony dsc|.*digital camera|dcim[\\/].*|screenshot|creator: gd-jpeg.*|created with gimp|<.*>)$/i;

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
