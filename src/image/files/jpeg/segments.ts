/** Divides a JPEG into its marker segments (ITU-T T.81, annex B), and finds where its picture ends. */
import { unlessMalformed, viewOf } from '../bytes.ts';
import { cutOff } from '../format.ts';
import { checkDimensions } from '../limits.ts';
import { BLOCK } from './blocks.ts';
import { isFrame, MARKERS, type Segment } from './markers.ts';
import { endOfScans } from './scans.ts';

export interface Picture {
  segments: Segment[];
  /** Where whatever follows the picture begins. */
  end: number;
  /** Its scans are whole, but there is no end marker, as some phones write. */
  unterminated?: boolean;
}

/** A file that is split this finely was made to waste memory. */
const MAX_SEGMENTS = 20_000;
/** Each may take a pass over the whole picture. Encoders write about ten. */
const MAX_WALKED_SCANS = 64;

/** Stuffed bytes, padding, restarts and the start of the image have no length field. */
const standsAlone = (marker: number): boolean => marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8);

export function readPicture(bytes: Uint8Array): Picture {
  const view = viewOf(bytes);
  const segments: Segment[] = [];
  const coverage = trackCoverage();
  for (let at = bytes.indexOf(0xff); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at + 1)) {
    const marker = bytes[at + 1];
    if (marker === MARKERS.end) return { segments, end: at + 2 };
    if (standsAlone(marker)) continue;
    if (at + 4 > bytes.length) break;
    const end = at + 2 + view.getUint16(at + 2);
    const segment = { marker, body: bytes.subarray(at + 4, end), start: at, end };
    if (segments.push(segment) > MAX_SEGMENTS) throw new Error('There are too many segments.');
    if (isFrame(marker)) checkDimensions(view.getUint16(at + 7), view.getUint16(at + 5));
    const scanEnd = coverage(segment) ? endWithoutMarker(bytes, segments) : undefined;
    if (scanEnd) return { segments, end: scanEnd, unterminated: true };
    at = end - 1;
  }
  throw cutOff('jpeg');
}

/** Gives `true` once: for the scan that brings the last bit of the last coefficient of every component. */
function trackCoverage(): (segment: Segment) => boolean {
  const done = new Set<number>();
  let [wanted, progressive] = [Infinity, false];
  return ({ marker, body }) => {
    if (isFrame(marker)) [wanted, progressive] = [BLOCK * body[5], (marker & 3) === 2];
    if (marker !== MARKERS.scan || done.size >= wanted) return false;
    const [first, last, bits] = progressive ? body.subarray(1 + 2 * body[0]) : [0, BLOCK - 1, 0];
    for (let member = 0; member < Math.min(4, body[0]) && (bits & 15) === 0; member++) {
      for (let k = first; k <= last && k < BLOCK; k++) done.add(BLOCK * body[1 + 2 * member] + k);
    }
    return done.size >= wanted;
  };
}

/** Where the last scan ends, if it is whole and the end marker does not follow it. */
function endWithoutMarker(bytes: Uint8Array, segments: readonly Segment[]): number | undefined {
  let at = bytes.indexOf(0xff, segments[segments.length - 1].end);
  while (at >= 0 && (bytes[at + 1] === 0 || bytes[at + 1] === 0xff || (bytes[at + 1] & 0xf8) === MARKERS.restart)) {
    at = bytes.indexOf(0xff, at + 1);
  }
  // Metadata may stand between the scan and the end.
  while (bytes[at] === 0xff && bytes[at + 1] >= MARKERS.application) at += 2 + 256 * bytes[at + 2] + bytes[at + 3];
  if (bytes[at] === 0xff && bytes[at + 1] === MARKERS.end) return undefined;
  if (segments.filter(({ marker }) => marker === MARKERS.scan).length > MAX_WALKED_SCANS) return undefined;
  const end = unlessMalformed(() => endOfScans(bytes, segments));
  // A maker's trailer may hold a preview, whose end marker is not this picture's.
  if (!end && bytes[at] === 0xff && bytes[at + 1] === MARKERS.start) throw cutOff('jpeg');
  return end;
}
