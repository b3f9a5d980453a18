/** ICC profiles (ICC.1:2022): telling sRGB and HDR from the rest, and writing one for a space given in numbers. */
import { concatBytes } from '@noble/hashes/utils.js';
import { bigEndian, tagAt, tagBytes, unlessMalformed, viewOf } from '../bytes.ts';
import type { FileInfo } from '../codec.ts';
import type { Container } from '../containers/container.ts';
import { codedColour, hasOwnGamut, lightIn, type DeclaredColour } from './declared.ts';
import { primariesInSrgb, SRGB_COLORANTS, toLight, type Vector } from './srgb.ts';

/** The many sRGB profiles in use differ by less than this; Adobe RGB and Display P3 by 0.08 or more. */
const COLORANT_TOLERANCE = 0.005;
/** In light at mid-grey: about half a grey level. A plain gamma of 2.2 is 0.0036 away. */
const CURVE_TOLERANCE = 0.002;
const HEADER_BYTES = 128;
export const D50 = [0.9642, 1, 0.8249];

/** Where each tag's data begins. */
export function tagsOf(icc: Uint8Array): Map<string, number> {
  const view = viewOf(icc);
  const tags = new Map<string, number>();
  for (let index = 0, at = HEADER_BYTES + 4; index < view.getUint32(HEADER_BYTES); index++, at += 12) {
    tags.set(tagAt(icc, at, 4), view.getUint32(at + 4));
  }
  return tags;
}

/** Of a profile and numbers, leaves the one to go by. A profile cannot describe HDR, though it may name it. */
export function settleColour(file: Container): void {
  const { icc } = file.metadata;
  const at = icc && unlessMalformed(() => tagsOf(icc).get('cicp'));
  const named = icc && at ? codedColour(icc[at + 8], icc[at + 9]) : undefined;
  const hdr = [file.declaredColour, named].find((colour) => colour?.hdr);
  if (hdr) [file.declaredColour, file.metadata.icc] = [hdr, undefined];
  else if (icc) file.declaredColour = undefined;
}

export function colourOf({ channels, declaredColour, metadata: { icc } }: Container): FileInfo['colour'] {
  if (channels !== 'rgb') return channels;
  if (declaredColour) return hasOwnGamut(declaredColour) ? 'profile' : 'srgb';
  return icc && tagAt(icc, 16, 4) === 'RGB ' && !unlessMalformed(() => isSrgb(icc)) ? 'profile' : 'srgb';
}

/** Most profiles on the web are some copy of sRGB, and applying one costs more than decoding does. */
function isSrgb(icc: Uint8Array): boolean {
  const view = viewOf(icc);
  const tags = tagsOf(icc);
  const fixed = (at: number): number => view.getInt32(at) / 65_536;
  const midGrey = (at: number): number => {
    if (tagAt(icc, at, 4) === 'para') {
      return view.getUint16(at + 8) < 3 ? NaN : (fixed(at + 16) / 2 + fixed(at + 20)) ** fixed(at + 12);
    }
    const middle = (view.getUint32(at + 8) - 1) / 2;
    return (
      (view.getUint16(at + 12 + 2 * Math.floor(middle)) + view.getUint16(at + 12 + 2 * Math.ceil(middle))) / 131_070
    );
  };
  if (tags.has('A2B0')) return false;
  return SRGB_COLORANTS.every((colorant, channel) => {
    const [primary, curve] = [tags.get(`${'rgb'[channel]}XYZ`), tags.get(`${'rgb'[channel]}TRC`)];
    if (!primary || !curve || !(Math.abs(midGrey(curve) - toLight(0.5)) < CURVE_TOLERANCE)) return false;
    return colorant.every((value, axis) => Math.abs(fixed(primary + 8 + 4 * axis) - value) < COLORANT_TOLERANCE);
  });
}

/** A version 2 display profile, which every format and viewer takes. */
export function profileFor(colour: DeclaredColour): Uint8Array {
  const numbers = (values: Vector): Uint8Array[] => values.map((value) => bigEndian(Math.round(65_536 * value), 4));
  const typed = (type: string, ...body: Uint8Array[]): Uint8Array =>
    concatBytes(tagBytes(type), new Uint8Array(4), ...body);
  const levels = Array.from({ length: 256 }, (_, level) =>
    bigEndian(Math.round(65_535 * lightIn(colour, level / 255)), 2),
  );
  const tags: [string, Uint8Array][] = [
    // After the name come empty ones in Unicode and ScriptCode.
    ['desc', typed('desc', bigEndian(15, 4), tagBytes('Wide-gamut RGB\0'), new Uint8Array(81))],
    ['cprt', typed('text', tagBytes('CC0\0'))],
    ['wtpt', typed('XYZ ', ...numbers(D50))],
  ];
  primariesInSrgb(colour.chromaticities).forEach((primary, channel) => {
    const xyz = D50.map((_, axis) =>
      primary.reduce((sum, share, index) => sum + share * SRGB_COLORANTS[index][axis], 0),
    );
    tags.push([`${'rgb'[channel]}XYZ`, typed('XYZ ', ...numbers(xyz))]);
    tags.push([`${'rgb'[channel]}TRC`, typed('curv', bigEndian(levels.length, 4), ...levels)]);
  });

  let size = HEADER_BYTES + 4 + 12 * tags.length;
  const table = tags.map(([tag, data]) => {
    size += data.length;
    return concatBytes(tagBytes(tag), bigEndian(size - data.length, 4), bigEndian(data.length, 4));
  });
  const header = new Uint8Array(HEADER_BYTES);
  header.set(bigEndian(size, 4));
  header.set(tagBytes('\x02\x10\0\0mntrRGB XYZ \x07\xd0\0\x01\0\x01\0\0\0\0\0\0acsp'), 8);
  header.set(concatBytes(...numbers(D50)), 68);
  return concatBytes(header, bigEndian(tags.length, 4), ...table, ...tags.map(([, data]) => data));
}
