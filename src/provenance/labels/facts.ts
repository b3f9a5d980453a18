/** What a file says about its own making, for a fact-checker to follow up. None of it is signed. */
import type { Credits } from '../../image/files/metadata/credits.ts';
import { clipText } from '../../text/clip.ts';
import { sourceTerm } from '../source-type.ts';
import type { Fields } from './fields.ts';
import { xmpValue } from './xmp.ts';

export interface FileFacts {
  camera?: string;
  lens?: string;
  /** As the file has it: the camera's clock, with its time zone only if it names one. */
  taken?: string;
  modified?: string;
  /** In degrees, north and east positive. */
  position?: { latitude: number; longitude: number };
  place?: string;
  software?: string;
  creator?: string;
  credit?: string;
  copyright?: string;
  description?: string;
  /** IPTC's digital source type, such as `digitalCapture`. */
  sourceType?: string;
}

const MAX_DESCRIPTION_LENGTH = 600;

/** Undefined if the file says nothing. */
export function readFacts({ exif, iptc, xmp, text }: Fields, credits: Credits): FileFacts | undefined {
  const first = (...values: unknown[]): string | undefined => values.map((value) => clipText(value)).find(Boolean);
  const inXmp = (name: string): string | undefined => xmpValue(xmp, name);
  const [make, model] = [first(exif.Make, inXmp('Make')), first(exif.Model, inXmp('Model'))];
  const repeatsMake = make && model?.toLowerCase().startsWith(make.split(' ')[0].toLowerCase());
  const place = [
    first(inXmp('Location'), iptc.Sublocation),
    first(inXmp('City'), iptc.City),
    first(inXmp('State'), iptc.State),
    first(inXmp('Country'), iptc.Country),
  ];
  const sourceType = inXmp('DigitalSourceType');
  const facts: FileFacts = {
    camera: repeatsMake ? model : first([make, model].filter(Boolean).join(' ')),
    lens: first(exif.LensModel, inXmp('LensModel'), inXmp('Lens')),
    taken:
      dateOf(exif.DateTimeOriginal, exif.OffsetTimeOriginal) ??
      dateOf(first(inXmp('DateTimeOriginal'), inXmp('DateCreated'), inXmp('CreateDate'), exif.CreateDate)) ??
      dateOf(first(iptc.DateCreated, text.get('Creation Time'))),
    modified: dateOf(exif.ModifyDate, exif.OffsetTime) ?? dateOf(inXmp('ModifyDate')),
    position:
      positionOf(exif.latitude, exif.longitude) ??
      positionOf(degreesOf(inXmp('GPSLatitude')), degreesOf(inXmp('GPSLongitude'))),
    place: first(place.filter(Boolean).join(', ')),
    software: first(exif.Software, inXmp('CreatorTool'), text.get('Software')),
    creator: first(credits.creator),
    credit: first(credits.credit),
    copyright: first(credits.copyright),
    description: clipText(credits.description, MAX_DESCRIPTION_LENGTH),
    sourceType: first(sourceType && sourceTerm(sourceType)),
  };
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return known.length > 0 ? Object.fromEntries(known) : undefined;
}

/** EXIF's "2024:05:03 14:02:11", IPTC's "20240503" and ISO 8601, all as "2024-05-03 14:02:11 +01:00". */
function dateOf(value: unknown, zone?: unknown): string | undefined {
  const written = clipText(value);
  // A camera whose clock was never set writes zeros or blanks.
  if (!written || !/[1-9]/.test(written)) return undefined;
  const date = written.replace(/^(\d{4}):?(\d\d):?(\d\d)\b/, '$1-$2-$3').replace(/T(\d[\d:.]*)(.*)/, ' $1 $2');
  return [date.trim(), clipText(zone)].filter(Boolean).join(' ');
}

/** XMP's "38,42.6N". */
function degreesOf(value: string | undefined): number | undefined {
  const [, degrees, minutes, seconds = '0', side] = /^(\d+),([\d.]+)(?:,([\d.]+))?([NSEW])$/.exec(value ?? '') ?? [];
  return side ? ('SW'.includes(side) ? -1 : 1) * (+degrees + +minutes / 60 + +seconds / 3600) : undefined;
}

/** A receiver without a fix writes 0, 0. */
function positionOf(latitude: unknown, longitude: unknown): FileFacts['position'] {
  if (typeof latitude !== 'number' || typeof longitude !== 'number' || (!latitude && !longitude)) return undefined;
  const round = (degrees: number): number => Number(degrees.toFixed(6));
  const onEarth = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return onEarth ? { latitude: round(latitude), longitude: round(longitude) } : undefined;
}
