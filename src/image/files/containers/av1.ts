/** The colour description in an AV1 sequence header (AV1 specification, 5.5), which an AVIF need not repeat in a box. */
import { viewOf } from '../bytes.ts';

export interface CodedColour {
  /** Code points of ITU-T H.273. */
  primaries: number;
  transfer: number;
  limitedRange: boolean;
}

const SEQUENCE_HEADER = 1;
const UNSPECIFIED = 2;
/** The header comes first, or after a delimiter and some metadata. */
const MAX_UNITS = 8;

export function av1Colour(stream: Uint8Array): CodedColour | undefined {
  const view = viewOf(stream);
  let position = 0;
  const read = (bits: number): number => {
    let value = 0;
    for (const end = position + bits; position < end; position++) {
      value = 2 * value + ((view.getUint8(position >> 3) >> (7 - (position & 7))) & 1);
    }
    return value;
  };
  for (let unit = 0; unit < MAX_UNITS; unit++) {
    const header = read(8);
    if (header & 4) read(8);
    let size = 0;
    for (let more = header & 2, weight = 1; more; weight *= 128) [more, size] = [read(1), size + read(7) * weight];
    if (header >> 3 === SEQUENCE_HEADER) return readSequenceHeader(read);
    position += 8 * size;
  }
  return undefined;
}

function readSequenceHeader(read: (bits: number) => number): CodedColour {
  const profile = read(3);
  const reduced = read(2) & 1;
  if (reduced) read(5);
  else skipOperatingPoints(read);
  read(read(4) + read(4) + 2); // the largest frame's size
  if (!reduced && read(1)) read(7); // frame ids
  read(3);
  if (!reduced) {
    const orderHints = read(5) & 1;
    if (orderHints) read(2);
    if ((read(1) || read(1)) && !read(1)) read(1); // tools for screen content
    if (orderHints) read(3);
  }
  read(3);

  if (read(1) && profile === 2) read(1); // bit depth
  const monochrome = profile !== 1 && read(1);
  const [primaries, transfer, matrix] = read(1) ? [read(8), read(8), read(8)] : [UNSPECIFIED, UNSPECIFIED, UNSPECIFIED];
  const plainRgb = !monochrome && primaries === 1 && transfer === 13 && matrix === 0;
  return { primaries, transfer, limitedRange: !plainRgb && !read(1) };
}

function skipOperatingPoints(read: (bits: number) => number): void {
  let delayBits = 0;
  if (read(1)) {
    read(64); // timing
    if (read(1)) {
      let zeros = 0;
      while (!read(1)) zeros++;
      read(zeros);
    }
    if (read(1)) {
      delayBits = read(5) + 1;
      read(42); // the rest of the decoder model
    }
  }
  const displayDelays = read(1);
  for (let points = read(5) + 1; points > 0; points--) {
    read(12);
    if (read(5) > 7) read(1); // level and tier
    if (delayBits && read(1)) read(2 * delayBits + 1);
    if (displayDelays && read(1)) read(4);
  }
}
