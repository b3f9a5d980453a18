/**
 * XMP (ISO 16684-1), edited as text so that all else in a packet stays as it was. Properties are
 * found by their customary prefixes; workers have no XML parser.
 */
import type { Credits } from './credits.ts';

const PROPERTIES = {
  description: { name: 'dc:description', list: 'rdf:Alt' },
  creator: { name: 'dc:creator', list: 'rdf:Seq' },
  copyright: { name: 'dc:rights', list: 'rdf:Alt' },
  credit: { name: 'photoshop:Credit', list: undefined },
} as const;

/** Orientation, thumbnails, and pointers to a manifest, gain map or video that the copy lacks. */
const STALE = [
  'tiff:Orientation',
  'xmp:Thumbnails',
  'xap:Thumbnails',
  'dcterms:provenance',
  'xmpNote:HasExtendedXMP',
  'hdrgm:Version',
  'Container:Directory',
  'GCamera:MotionPhoto',
  'GCamera:MicroVideo',
];

const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const RDF_END = '</rdf:RDF>';
const EMPTY_PACKET = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">${RDF_END}</x:xmpmeta>`;
const NAMESPACES = 'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"';

/** A property's first occurrence, as an attribute or an element. Each search is one pass over the text. */
function find(xmp: string, name: string): { start: number; end: number; value: string } | undefined {
  const opening = new RegExp(`\\s${name}=(["'])|<${name}(?=[\\s/>])`).exec(xmp);
  if (!opening) return undefined;
  const [{ length }, quote] = opening;
  const start = opening.index;
  const valueStart = quote ? start + length : xmp.indexOf('>', start) + 1;
  if (valueStart === 0) return undefined;
  if (!quote && xmp[valueStart - 2] === '/') return { start, end: valueStart, value: '' };
  const closing = quote ?? `</${name}>`;
  const valueEnd = xmp.indexOf(closing, valueStart);
  return valueEnd < 0 ? undefined : { start, end: valueEnd + closing.length, value: xmp.slice(valueStart, valueEnd) };
}

export function xmpCredits(xmp: string): Credits {
  const fields = Object.entries(PROPERTIES).map(([field, { name }]) => {
    const value = find(xmp, name)?.value;
    const text = value?.includes('<') ? find(value, 'rdf:li')?.value : value;
    return [field, text && unescape(text)];
  });
  return Object.fromEntries(fields) as Credits;
}

/** The packet without what would be wrong for a sealed copy. */
export function refreshXmp(xmp: string): string {
  return STALE.reduce(without, xmp);
}

function without(xmp: string, name: string): string {
  const found = find(xmp, name);
  return found ? xmp.slice(0, found.start) + xmp.slice(found.end) : xmp;
}

export function addXmpCredits(xmp: string | undefined, credits: Credits): string {
  let packet = xmp?.includes(RDF_END) ? xmp : EMPTY_PACKET;
  let properties = '';
  for (const [field, { name, list }] of Object.entries(PROPERTIES)) {
    const text = credits[field as keyof Credits]?.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    if (text === undefined) continue;
    const language = list === 'rdf:Alt' ? ' xml:lang="x-default"' : '';
    properties += `<${name}>${list ? `<${list}><rdf:li${language}>${text}</rdf:li></${list}>` : text}</${name}>`;
    packet = without(packet, name);
  }
  const description = `<rdf:Description rdf:about="" ${NAMESPACES}>${properties}</rdf:Description>`;
  return packet.replace(RDF_END, () => description + RDF_END);
}

function unescape(text: string): string {
  return text.replace(/&(#?)(\w{1,8});/g, (entity, numeric: string, name: string) =>
    numeric ? String.fromCodePoint(Number(`0${name}`)) : (ENTITIES[name] ?? entity),
  );
}
