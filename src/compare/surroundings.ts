/** Checks that whatever surrounds a sealed picture is plain: anything else there was not signed. */
import { intersect, type Pixels, type Region } from '../image/pixels.ts';
import type { Placement } from '../watermark/sync/placement.ts';
import { MAX_RIPPLE, rippleIn, SEAM } from './ripple.ts';

/** A codec's blocks spread the picture's ripple and colour this many pixels into a margin. */
const BLOCK = 16;
/** The most that a pair of pixels may differ from their margin's colour, within that reach and beyond it. */
const [NEAR_TOLERANCE, FAR_TOLERANCE] = [72, 10];

/** The strips above, below, left and right of the sealed picture that are wide enough to judge. */
export function stripsAround({ width, height }: Pixels, { frame, bounds }: Placement): Region[] {
  const inner = intersect(frame, bounds);
  const [right, bottom] = [inner.x + inner.width, inner.y + inner.height];
  return [
    { x: 0, y: 0, width: 1, height: inner.y },
    { x: 0, y: bottom, width: 1, height: 1 - bottom },
    { x: 0, y: inner.y, width: inner.x, height: inner.height },
    { x: right, y: inner.y, width: 1 - right, height: inner.height },
  ].filter((strip) => Math.min(strip.width * width, strip.height * height) > SEAM + Math.max(width, height) / 1000);
}

function isOneColour({ width, height, data }: Pixels, strip: Region, { frame, bounds }: Placement): boolean {
  const inner = intersect(frame, bounds);
  const [left, top] = [inner.x * width, inner.y * height];
  const [right, bottom] = [left + inner.width * width, top + inner.height * height];
  const distance = (x: number, y: number): number => Math.max(left - x - 2, x - right, top - y - 1, y - bottom);
  const [fromX, toX] = [Math.ceil(strip.x * width), Math.floor((strip.x + strip.width) * width) - 1];
  const [fromY, toY] = [Math.ceil(strip.y * height), Math.floor((strip.y + strip.height) * height) - 1];
  const corner = distance(fromX, fromY) > distance(toX, toY) ? fromY * width + fromX : toY * width + toX;

  for (let y = fromY; y <= toY; y++) {
    for (let x = fromX; x < toX; x += 2) {
      const away = distance(x, y);
      if (away < SEAM) continue;
      const tolerance = 2 * (away < BLOCK ? NEAR_TOLERANCE : FAR_TOLERANCE);
      for (let offset = 0, at = (y * width + x) * 4; offset < 4; offset++, at++) {
        if (Math.abs(data[at] + data[at + 4] - 2 * data[corner * 4 + offset]) > tolerance) return false;
      }
    }
  }
  return true;
}

export function isPlain(file: Pixels, strip: Region, placement: Placement): boolean {
  return isOneColour(file, strip, placement) && rippleIn(file, strip, placement) <= MAX_RIPPLE;
}
