/** IPTC-IIM records, which newsrooms still caption with, and the Photoshop resource that holds them. */
import { concatBytes } from '@noble/hashes/utils.js';
import { bigEndian, decodeField, tagAt, tagBytes, viewOf } from '../bytes.ts';
import type { Credits } from './credits.ts';

const RESOURCE = '8BIM';
const IPTC_RESOURCE = 0x0404;
const RECORD_START = 0x1c;
const APPLICATION_RECORD = 2;
const FIELDS: Record<number, keyof Credits | undefined> = {
  80: 'creator',
  110: 'credit',
  116: 'copyright',
  120: 'description',
};

const even = (length: number): number => length + (length & 1);

/** The IPTC records among Photoshop's resources. The others hold thumbnails and editing state. */
export function unwrapIptc(resources: Uint8Array): Uint8Array | undefined {
  const view = viewOf(resources);
  for (let at = 0; tagAt(resources, at, 4) === RESOURCE;) {
    const start = at + 6 + even(resources[at + 6] + 1) + 4;
    if (!(start <= resources.length)) break;
    const length = view.getUint32(start - 4);
    if (view.getUint16(at + 4) === IPTC_RESOURCE) return resources.subarray(start, start + length);
    at = start + even(length);
  }
  return undefined;
}

export function wrapIptc(iptc: Uint8Array): Uint8Array {
  const header = concatBytes(tagBytes(RESOURCE), bigEndian(IPTC_RESOURCE, 2), new Uint8Array(2));
  return concatBytes(header, bigEndian(iptc.length, 4), iptc, new Uint8Array(iptc.length & 1));
}

export function iptcCredits(iptc: Uint8Array): Credits {
  const credits: Credits = {};
  const view = viewOf(iptc);
  for (let at = 0; iptc[at] === RECORD_START && at + 5 <= iptc.length;) {
    const end = at + 5 + view.getUint16(at + 3);
    const field = iptc[at + 1] === APPLICATION_RECORD ? FIELDS[iptc[at + 2]] : undefined;
    if (field) credits[field] ??= decodeField(iptc.subarray(at + 5, end));
    at = end;
  }
  return credits;
}
