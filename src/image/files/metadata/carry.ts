/** The metadata for a sealed copy: everything but what no longer describes its pixels, or has no place in its format. */
import { unlessMalformed } from '../bytes.ts';
import type { OutputFormat, WriteOptions } from '../codec.ts';
import type { Container, Metadata } from '../containers/container.ts';
import { readCredits, type Credits } from './credits.ts';
import { exifOrientation, exifWithoutLocation, refreshExif } from './exif.ts';
import { iptcWithoutLocation, isAuthored, isPath } from './iptc.ts';
import { addXmpCredits, refreshXmp, xmpWithoutLocation } from './xmp.ts';

export interface Copy extends Pick<WriteOptions, 'stripLocation'> {
  format: OutputFormat;
  width: number;
  height: number;
  /** The colours were converted to sRGB. */
  converted: boolean;
}

/** How the copy's pixels differ from the stored ones. */
export interface Rewrite extends Copy {
  /** The turn that was applied to them, numbered as in EXIF. */
  orientation: number;
  keepsOrientationTag: boolean;
}

/** JPEG's limit on one block, less room for its label. */
const MAX_JPEG_BLOCK = 65_527;
/** ImageMagick copies EXIF's fields into PNG's text, under names such as "exif:GPSLatitude". */
const LOCATION_KEYWORD = /gps|latitude|longitude|location|makernote|^raw profile/i;
const STALE_KEYWORD = /^exif:(thumbnail:|orientation)/i;

export function carryMetadata({ metadata, format: sourceFormat, orientation }: Container, copy: Copy): Metadata {
  const { format } = copy;
  const source = copy.stripLocation ? withoutLocation(metadata) : metadata;
  // Browsers ignore a WebP's orientation and other viewers apply it. With the tag, each shows the copy as it did the original.
  const rewrite = {
    ...copy,
    orientation,
    keepsOrientationTag: sourceFormat === 'webp' && format === 'webp' && exifOrientation(source.exif) > 1,
  };
  const { exif: oldExif, xmp, iptc } = source;
  const exif = oldExif && unlessMalformed(() => refreshExif(oldExif, rewrite));
  const trailer = format === 'jpeg' ? source.trailer : undefined;
  const resources = [...(source.resources ?? [])].filter(([id]) => orientation === 1 || !isPath(id));
  const carried: Metadata = {
    exif: exif && format !== 'gif' && (format !== 'jpeg' || exif.length <= MAX_JPEG_BLOCK) ? exif : undefined,
    xmp: xmp && refreshXmp(xmp, rewrite, trailer),
    iptc: format === 'jpeg' || format === 'png' ? iptc : undefined,
    resources: format === 'jpeg' ? new Map(resources) : undefined,
    text: new Map(
      [...source.text].filter(([keyword]) => (format === 'png' ? !STALE_KEYWORD.test(keyword) : keyword === 'Comment')),
    ),
    density: source.density,
    extras: format === sourceFormat ? source.extras : undefined,
    trailer,
  };

  // Credits in a block that the format has no place for move into XMP. Few programs look for IPTC in a PNG.
  const kept = readCredits(format === 'png' ? { ...carried, iptc: undefined } : carried);
  const lost = Object.entries(readCredits(source)).filter(([field, value]) => kept[field as keyof Credits] !== value);
  if (lost.length > 0) carried.xmp = addXmpCredits(carried.xmp, Object.fromEntries(lost));
  return carried;
}

/** Blocks that cannot be read may hold the position too, as a motion photo's video does, so they go as well. */
function withoutLocation({ exif, xmp, iptc, resources, text, density }: Metadata): Metadata {
  return {
    exif: exif && unlessMalformed(() => exifWithoutLocation(exif)),
    xmp: xmp && xmpWithoutLocation(xmp),
    iptc: iptc && iptcWithoutLocation(iptc),
    resources: new Map([...(resources ?? [])].filter(([id]) => id < 4000 && (isPath(id) || isAuthored(id)))),
    text: new Map([...text].filter(([keyword]) => !LOCATION_KEYWORD.test(keyword))),
    density,
  };
}
