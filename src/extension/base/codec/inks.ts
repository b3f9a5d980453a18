/**
 * Decodes a CMYK JPEG by its profile, as Node does. A browser gives only each colour multiplied by black. So the file is
 * decoded twice, once with black and once with the colours blanked to mid-grey by a quantisation table of zeros.
 */
import { concatBytes } from '@noble/hashes/utils.js';
import { after } from '../../../image/files/bytes.ts';
import { convertInks } from '../../../image/files/colour/inks.ts';
import { BLOCK } from '../../../image/files/jpeg/blocks.ts';
import { isFrame, MARKERS } from '../../../image/files/jpeg/markers.ts';
import { readPicture } from '../../../image/files/jpeg/segments.ts';
import type { Pixels } from '../../../image/pixels.ts';
import { decodeBlob } from './canvas.ts';

const [COLOURS, BLACK] = [[0, 1, 2], [3]];

const [APP14, TRANSFORM_AT] = [MARKERS.application + 14, 11];

/** The light that an ink leaves, from its product with a blank one, which was rounded down. */
const lightOf = (product: number, blank: number): number => (255 * (product + 0.5)) / blank;

export async function decodeInks(jpeg: Uint8Array, icc: Uint8Array): Promise<Pixels> {
  const decode = (components: number[]): Promise<Pixels> =>
    decodeBlob(new Blob([withOnly(jpeg, components) as BlobPart], { type: 'image/jpeg' }), false);
  const [pixels, black] = [await decode(COLOURS), await decode(BLACK)];
  const { data } = pixels;
  // Blank is 128, or 127 for colours that are stored as the YCbCr of their complement (YCCK).
  const adobe = readPicture(jpeg).segments.find(({ marker, body }) => marker === APP14 && after(body, 'Adobe'));
  const blankColour = adobe?.body[TRANSFORM_AT] ? 127 : 128;
  for (let at = 0; at < data.length; at++) {
    data[at] = 255 - (at % 4 < 3 ? lightOf(data[at], 128) : lightOf(black.data[at - 1], blankColour));
  }
  convertInks(pixels, icc);
  return pixels;
}

function withOnly(jpeg: Uint8Array, kept: number[]): Uint8Array {
  const copy = Uint8Array.from(jpeg);
  const { segments } = readPicture(copy);
  const frame = segments.find(({ marker }) => isFrame(marker))?.body ?? new Uint8Array();
  const scan = segments.find(({ marker }) => marker === MARKERS.scan)?.start;
  const tableAt = (component: number): number => 8 + 3 * component;
  const spare = [0, 1, 2, 3].find((table) => kept.every((component) => frame[tableAt(component)] !== table)) ?? 3;
  for (const component of [...COLOURS, ...BLACK]) if (!kept.includes(component)) frame[tableAt(component)] = spare;
  const zeros = Uint8Array.of(0xff, MARKERS.stepTable, 0, 3 + BLOCK, spare, ...new Uint8Array(BLOCK));
  return concatBytes(copy.subarray(0, scan), zeros, copy.subarray(scan));
}
