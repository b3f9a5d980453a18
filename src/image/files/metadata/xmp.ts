/** What sealing reads and changes in XMP. Properties are found by their customary prefixes. */
import type { Rewrite } from './carry.ts';
import type { Credits } from './credits.ts';
import { turnRegions } from './xmp-regions.ts';
import { addDescriptions, ANY_NAME, ANY_PREFIX, findAll, replaceAll, setValues, valueOf, without } from './xmp-text.ts';

const PROPERTIES = {
  description: { name: 'dc:description', list: 'rdf:Alt' },
  creator: { name: 'dc:creator', list: 'rdf:Seq' },
  copyright: { name: 'dc:rights', list: 'rdf:Alt' },
  credit: { name: 'photoshop:Credit', list: undefined },
} as const;

/** Thumbnails, and pointers to a manifest or a gain map that the copy lacks. */
const STALE = '(?:xmp|xap):Thumbnails|dcterms:provenance|xmpNote:HasExtendedXMP|hdrgm:Version';
const DIRECTORY = 'G?Container(?:_1_)?:Directory';
const MOTION = `G?Camera:(?:MotionPhoto|MicroVideo)${ANY_NAME}`;
/** Cameras, drones and editors each have a namespace of their own for these. DJI spells one "Longtitude". */
const COORDINATES = `${ANY_PREFIX}:${ANY_NAME}(?:[Ll]atitude|[Ll]ongt?itude)${ANY_NAME}`;
const LOCATION = [
  COORDINATES,
  `${ANY_PREFIX}:(?:GPS|Gps|gps|${ANY_NAME}Altitude|Location|Sublocation|City|Country|ProvinceState)${ANY_NAME}`,
  'photoshop:State|geo:(?:lat|lon|long|alt)|GImage:Data',
].join('|');

const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const NAMESPACES = 'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"';

export function xmpCredits(xmp: string): Credits {
  const fields = Object.entries(PROPERTIES).map(([field, { name }]) => {
    const value = valueOf(xmp, name);
    const text = value?.includes('<') ? valueOf(value, 'rdf:li') : value;
    return [field, text && unescape(text)];
  });
  return Object.fromEntries(fields) as Credits;
}

export function xmpHasPosition(xmp: string): boolean {
  return /atitude/.test(xmp) && findAll(xmp, COORDINATES).some(({ value }) => /[1-9]/.test(value));
}

export function xmpWithoutLocation(xmp: string): string {
  return without(xmp, LOCATION);
}

/** The packet as it is true of a sealed copy, which ends in `trailer`. */
export function refreshXmp(source: string, rewrite: Rewrite, trailer: Uint8Array | undefined): string {
  let xmp = without(turnRegions(source, rewrite), STALE);
  if (!rewrite.keepsOrientationTag) xmp = without(xmp, 'tiff:Orientation');
  xmp = setValues(xmp, 'exif:PixelXDimension|tiff:ImageWidth', () => rewrite.width);
  xmp = setValues(xmp, 'exif:PixelYDimension|tiff:ImageLength', () => rewrite.height);
  if (rewrite.converted) xmp = labelledAsSrgb(xmp);
  return trailer
    ? replaceAll(xmp, DIRECTORY, (list) => directoryFor(list, trailer))
    : without(xmp, `${DIRECTORY}|${MOTION}`);
}

function labelledAsSrgb(source: string): string {
  let xmp = without(source, 'tiff:(?:WhitePoint|PrimaryChromaticities|TransferFunction)|exifEX:Gamma');
  xmp = setValues(xmp, 'photoshop:ICCProfile', () => 'sRGB IEC61966-2.1');
  xmp = setValues(xmp, 'exif:ColorSpace', () => 1);
  xmp = setValues(xmp, 'exifEX:InteroperabilityIndex', () => 'R98');
  // Photoshop's modes: 3 is RGB, 4 CMYK and 9 Lab.
  return setValues(xmp, 'photoshop:ColorMode', (mode) => (Number(mode) > 3 ? 3 : undefined));
}

/** Google's list of the files that are joined in a motion photo. Only the picture and its video are left of them. */
function directoryFor(list: string, trailer: Uint8Array): string {
  const field = (item: string, name: string): string | undefined => valueOf(item, `${ANY_PREFIX}:${name}`);
  const video = findAll(list, 'rdf:li').find(({ value }) => field(value, 'Semantic') === 'MotionPhoto');
  if (!video) return '';
  const padding = Math.max(0, trailer.length - Number(field(video.value, 'Length')) || 0);
  return replaceAll(list, 'rdf:li', (item) => {
    if (field(item, 'Semantic') === 'MotionPhoto') return item;
    if (field(item, 'Semantic') !== 'Primary') return '';
    return setValues(
      setValues(item, `${ANY_PREFIX}:Length`, () => 0),
      `${ANY_PREFIX}:Padding`,
      () => padding,
    );
  });
}

export function addXmpCredits(xmp: string | undefined, credits: Credits): string {
  let packet = xmp ?? '';
  let properties = '';
  for (const [field, { name, list }] of Object.entries(PROPERTIES)) {
    const text = credits[field as keyof Credits]?.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    if (text === undefined) continue;
    const language = list === 'rdf:Alt' ? ' xml:lang="x-default"' : '';
    properties += `<${name}>${list ? `<${list}><rdf:li${language}>${text}</rdf:li></${list}>` : text}</${name}>`;
    packet = without(packet, name);
  }
  return addDescriptions(packet, `<rdf:Description rdf:about="" ${NAMESPACES}>${properties}</rdf:Description>`);
}

function unescape(text: string): string {
  return text.replace(/&(#?)(\w{1,8});/g, (entity, numeric: string, name: string) =>
    numeric ? String.fromCodePoint(Number(`0${name}`)) : (ENTITIES[name] ?? entity),
  );
}
