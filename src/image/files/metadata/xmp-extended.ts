/** Extended XMP (XMP specification, part 3, 1.1.3.1): a JPEG holds a large packet as a small one and a remainder. */
import { md5 } from '@noble/hashes/legacy.js';
import { bytesToHex, concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { bigEndian, decodeField, tagAt, tagBytes, viewOf } from '../bytes.ts';
import {
  addDescriptions,
  ANY_NAME,
  ANY_PREFIX,
  EMPTY_PACKET,
  findAll,
  replaceAll,
  valueOf,
  without,
} from './xmp-text.ts';

const [MAX_STANDARD_BYTES, PORTION_BYTES] = [65_502, 65_400];
/** A portion opens with the remainder's MD5 in hex, its length, and the portion's offset in it. */
const [GUID_BYTES, HEADER_BYTES] = [32, 40];
const DESCRIPTION = 'rdf:Description';
const PROPERTY = `(?!rdf:|xml:)${ANY_PREFIX}:${ANY_NAME}`;
const POINTER = 'xmpNote:HasExtendedXMP';
const pointerTo = (guid: string): string =>
  `<${DESCRIPTION} rdf:about="" xmlns:xmpNote="http://ns.adobe.com/xmp/note/" ${POINTER}="${guid}"/>`;

/** The whole packet, or `undefined` if the portions do not make up the remainder that `standard` names. */
export function joinXmp(standard: string | undefined, portions: Uint8Array[]): string | undefined {
  const guid = (standard && valueOf(standard, POINTER)?.trim()) || tagAt(portions[0], 0, GUID_BYTES);
  const offsetOf = (portion: Uint8Array): number => viewOf(portion).getUint32(GUID_BYTES + 4);
  const own = portions.filter((portion) => portion.length > HEADER_BYTES && tagAt(portion, 0, GUID_BYTES) === guid);
  const bytes = concatBytes(
    ...own.sort((a, b) => offsetOf(a) - offsetOf(b)).map((portion) => portion.subarray(HEADER_BYTES)),
  );
  if (own.length === 0 || bytes.length !== viewOf(own[0]).getUint32(GUID_BYTES)) return undefined;

  const remainder = decodeField(bytes);
  const descriptions = findAll(remainder, DESCRIPTION).map(({ start, end }) => reopened(remainder, start, end));
  return descriptions.length > 0 ? addDescriptions(without(standard ?? '', POINTER), descriptions.join('')) : undefined;
}

/** A description, with the namespaces that the elements around it declare. */
function reopened(xmp: string, start: number, end: number): string {
  const whole = xmp.slice(start, end);
  const own = declarationsIn(whole.slice(0, whole.indexOf('>')));
  const outer = [...declarationsIn(xmp.slice(0, xmp.indexOf(`<${DESCRIPTION}`)))];
  const added = outer.filter(([prefix]) => !own.has(prefix)).map(([, declaration]) => declaration);
  return `<${DESCRIPTION}${added.join('')}${whole.slice(DESCRIPTION.length + 1)}`;
}

function declarationsIn(text: string): Map<string, string> {
  const found = findAll(text, `xmlns:(?!(?:x|rdf)\\s*=)${ANY_NAME}`);
  return new Map(found.map(({ name, start, end }) => [name, text.slice(start, end)]));
}

/** The largest properties move out, so that readers who know only the standard packet still find the credits. */
export function splitXmp(xmp: string): { standard: Uint8Array; portions: Uint8Array[] } {
  const sizeOf = (text: string): number => utf8ToBytes(text).length;
  const packet = sizeOf(xmp) > MAX_STANDARD_BYTES ? withoutPadding(xmp) : xmp;
  if (sizeOf(packet) <= MAX_STANDARD_BYTES) return { standard: utf8ToBytes(packet), portions: [] };

  const descriptions = findAll(packet, DESCRIPTION).map(({ start, end }) => reopened(packet, start, end));
  const sizes = descriptions.flatMap((text) =>
    findAll(text, PROPERTY).map(({ start, end }) => sizeOf(text.slice(start, end))),
  );
  const whole = addDescriptions(EMPTY_PACKET, descriptions.join(''));
  let [excess, least] = [sizeOf(whole + pointerTo('0'.repeat(GUID_BYTES))) - MAX_STANDARD_BYTES, Infinity];
  for (const size of sizes.sort((a, b) => b - a)) if (excess > 0) [excess, least] = [excess - size, size];
  const keeping = (wanted: (size: number) => boolean): string =>
    descriptions
      .map((text) => replaceAll(text, PROPERTY, (property) => (wanted(sizeOf(property)) ? property : '')))
      .join('');

  // Where moving properties cannot make room, everything moves.
  const [kept, moved] =
    excess > 0 ? ['', descriptions.join('')] : [keeping((size) => size < least), keeping((size) => size >= least)];
  const remainder = utf8ToBytes(addDescriptions(EMPTY_PACKET, moved));
  const guid = bytesToHex(md5(remainder)).toUpperCase();
  const portions = Array.from({ length: Math.ceil(remainder.length / PORTION_BYTES) }, (_, index) => {
    const at = index * PORTION_BYTES;
    return concatBytes(
      tagBytes(guid),
      bigEndian(remainder.length, 4),
      bigEndian(at, 4),
      remainder.subarray(at, at + PORTION_BYTES),
    );
  });
  return { standard: utf8ToBytes(addDescriptions(EMPTY_PACKET, kept + pointerTo(guid))), portions };
}

function withoutPadding(xmp: string): string {
  const end = xmp.lastIndexOf('<?xpacket end');
  return end < 0 ? xmp.trimEnd() : xmp.slice(0, end).trimEnd() + xmp.slice(end);
}
