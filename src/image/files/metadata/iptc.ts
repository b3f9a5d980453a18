/** IPTC-IIM records, which newsrooms still caption with, and the Photoshop resources that hold them. */
import { concatBytes } from '@noble/hashes/utils.js';
import { bigEndian, decodeField, tagAt, tagBytes, viewOf } from '../bytes.ts';
import type { Metadata } from '../containers/container.ts';
import type { Credits } from './credits.ts';

const RESOURCE = '8BIM';
const IPTC_RESOURCE = 0x0404;
/** Thumbnails, and copies of the profile, EXIF and XMP. */
const STALE_RESOURCES = [0x0409, 0x040c, 0x040f, 0x0422, 0x0423, 0x0424];
const RECORD_START = 0x1c;
const APPLICATION_RECORD = 2;
const FIELDS: Record<number, keyof Credits | undefined> = {
  80: 'creator',
  110: 'credit',
  116: 'copyright',
  120: 'description',
};
/** The location's code and name, city, sublocation, state, country code and country. */
const PLACE_FIELDS = [26, 27, 90, 92, 95, 100, 101];

const even = (length: number): number => length + (length & 1);

export const isPath = (resource: number): boolean => resource >= 2000 && resource < 3000;
/** The copyright flag, the rights' address, and what plug-ins store. The rest is the editor's own state. */
export const isAuthored = (resource: number): boolean =>
  resource === 0x040a || resource === 0x040b || (resource >= 4000 && resource < 5000);

export function readResources(resources: Uint8Array, metadata: Metadata): void {
  const view = viewOf(resources);
  for (let at = 0; tagAt(resources, at, 4) === RESOURCE;) {
    const start = at + 6 + even(resources[at + 6] + 1) + 4;
    if (!(start <= resources.length)) break;
    const [id, end] = [view.getUint16(at + 4), start + view.getUint32(start - 4)];
    if (id === IPTC_RESOURCE) metadata.iptc ??= resources.subarray(start, end);
    else if (!STALE_RESOURCES.includes(id) && end <= resources.length) {
      (metadata.resources ??= new Map()).set(id, resources.subarray(at, end));
    }
    at = start + even(end - start);
  }
}

/** Empty if there is nothing to hold. */
export function writeResources({ iptc, resources }: Metadata): Uint8Array {
  const blocks = [...(resources?.values() ?? [])];
  if (iptc) {
    blocks.unshift(
      concatBytes(tagBytes(RESOURCE), bigEndian(IPTC_RESOURCE, 2), new Uint8Array(2), bigEndian(iptc.length, 4), iptc),
    );
  }
  return concatBytes(...blocks.map((block) => concatBytes(block, new Uint8Array(block.length & 1))));
}

/** `field` is 0 for the version, and for anything outside the application record. */
function* records(iptc: Uint8Array): Generator<{ field: number; value: Uint8Array; whole: Uint8Array }> {
  for (let at = 0; iptc[at] === RECORD_START && at + 5 <= iptc.length;) {
    const stated = viewOf(iptc).getUint16(at + 3);
    // With its top bit set, the number says how many bytes the length takes.
    const start = at + 5 + (stated & 0x8000 ? stated & 0x7fff : 0);
    const end =
      start + (stated & 0x8000 ? iptc.subarray(at + 5, start).reduce((sum, byte) => 256 * sum + byte, 0) : stated);
    const field = iptc[at + 1] === APPLICATION_RECORD ? iptc[at + 2] : 0;
    yield { field, value: iptc.subarray(start, end), whole: iptc.subarray(at, end) };
    at = end;
  }
}

export function iptcCredits(iptc: Uint8Array): Credits {
  const credits: Credits = {};
  for (const { field, value } of records(iptc)) {
    const name = FIELDS[field];
    if (name) credits[name] ??= decodeField(value);
  }
  return credits;
}

/** Whether there is more than the credits, which can move into XMP, and the place. */
export function hasOtherFields(iptc: Uint8Array): boolean {
  for (const { field } of records(iptc))
    if (field !== 0 && !FIELDS[field] && !PLACE_FIELDS.includes(field)) return true;
  return false;
}

export function iptcWithoutLocation(iptc: Uint8Array): Uint8Array {
  const kept = new Uint8Array(iptc.length);
  let length = 0;
  for (const { field, whole } of records(iptc)) {
    if (PLACE_FIELDS.includes(field)) continue;
    kept.set(whole, length);
    length += whole.length;
  }
  return kept.subarray(0, length);
}
