/**
 * Names all that a file holds beside its pixels. A sealed copy is read back and its inventory compared with its
 * original's, so a loss is noticed whatever caused it, and whether or not anyone knew the block.
 */
import { displayText } from '../../text/display.ts';
import { tagAt, unlessMalformed } from './bytes.ts';
import { TRAILER, VIDEO, type Container, type Metadata } from './containers/container.ts';
import { exifHasPosition, exifOrientation, hasMakerNote } from './metadata/exif.ts';
import { hasOtherFields, isAuthored, isPath } from './metadata/iptc.ts';
import { xmpHasPosition } from './metadata/xmp.ts';

export interface Inventory {
  /** As a warning would name them. */
  parts: ReadonlySet<string>;
  /** A sample's. */
  bits: number;
  /** The picture is stored in PQ or HLG, and was tone-mapped as it was decoded. */
  hdr: boolean;
  /** The metadata gives a GPS position. */
  position: boolean;
  /** A WebP's EXIF asks for a turn, which decoding does not apply. */
  unappliedTurn: boolean;
}

export const RESOLUTION = 'the print resolution';
/** PNG's text that moves into XMP, or that only repeats EXIF. */
const KEPT_ELSEWHERE = /^(Description|Author|Copyright|exif:.*)$/;
/** Higher than any screen's default, so someone meant it for print. */
const PRINT_DENSITY = 150;
/** Samsung puts a label before the video. */
const VIDEO_HEADER_WITHIN = 4096;

export function inventoryOf({ format, bits, declaredColour, metadata }: Container): Inventory {
  const { exif, xmp, text } = metadata;
  const inText = [...text].some(([keyword, value]) => /latitude$/i.test(keyword) && /[1-9]/.test(value));
  return {
    parts: new Set(partsOf(metadata)),
    bits,
    hdr: !!declaredColour?.hdr,
    position: inText || !!(exif && unlessMalformed(() => exifHasPosition(exif))) || !!(xmp && xmpHasPosition(xmp)),
    unappliedTurn: format === 'webp' && exifOrientation(exif) > 1,
  };
}

function* partsOf({ exif, xmp, iptc, resources, text, density, extras, trailer }: Metadata): Generator<string> {
  if (exif) yield 'EXIF';
  if (exif && unlessMalformed(() => hasMakerNote(exif))) yield "the camera maker's notes";
  if (xmp) yield 'XMP';
  if (iptc && hasOtherFields(iptc)) yield 'the IPTC fields other than credits';
  for (const resource of resources?.keys() ?? []) {
    if (isPath(resource)) yield "Photoshop's paths";
    if (isAuthored(resource)) yield `Photoshop's resource ${resource}`;
  }
  for (const [keyword, value] of text) {
    if (value === '' || KEPT_ELSEWHERE.test(keyword)) continue;
    yield keyword === 'Comment' ? 'the comment' : `the text "${displayText(keyword.slice(0, 79))}"`;
  }
  if ((density ?? 0) >= PRINT_DENSITY) yield RESOLUTION;
  for (const { name } of extras ?? []) yield name;
  if (trailer)
    yield tagAt(trailer, 0, VIDEO_HEADER_WITHIN).includes('ftyp') || /:(MotionPhoto|MicroVideo)\b/.test(xmp ?? '')
      ? VIDEO
      : TRAILER;
}
