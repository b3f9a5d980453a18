/** What each strength allows, and which pictures can be sealed. */
import { MetasealError } from '../errors.ts';
import { isOpaque } from '../image/files/channels.ts';
import type { Pixels } from '../image/pixels.ts';
import { resizePixels } from '../image/resize.ts';
import type { QimSteps } from './embed.ts';

export type Strength = 'subtle' | 'default' | 'strong';

/**
 * Steps in grey levels: a step of 10 changes a sky by about 1. Smooth areas get from `smooth[0]` to `smooth[1]`, and textured
 * areas lead the way from `busy[0]` to `busy[1]`. `information` is the bits a cell that the worst trial should leave;
 * the turbo code needs about 0.35. `clearance` scales how far the thumbnail's cells are kept from their bins' edges.
 */
export const STRENGTHS = {
  subtle: { smooth: [3, 11], busy: [5.5, 9], typical: 7, information: 0.37, clearance: 0.75 },
  default: { smooth: [4.5, 18], busy: [10, 14], typical: 10, information: 0.44, clearance: 1 },
  strong: { smooth: [9, 26], busy: [13, 18], typical: 15, information: 0.65, clearance: 1.4 },
} as const;

/** How many times stronger than smooth areas textured ones may be. */
const MAX_LEAD = 2.2;
/** Below this many pixels, a feed's JPEG erases the faintest seal in smooth areas, and edits there would not show. */
const FAINTEST_PIXELS = 700_000;

/**
 * With fewer pixels, a cell averages less of a codec's noise, and the least step grows with that noise. AVIF, which a
 * browser cannot try, needs it: after AVIF 50, 5 of 22 training photos of 640 px decode at a step of 10, and 18 at 14.
 */
const FINEST_STEP_PIXELS = 550_000;

const MIN_SIDE = 256;
/** Pixels a side that show everything a seal is made of. */
const WORKING_COPY = 800;

export function checkSealable({ width, height }: Pixels, strength: Strength): void {
  if (!Object.hasOwn(STRENGTHS, strength)) {
    throw new MetasealError('bad-strength', `The strength must be one of ${Object.keys(STRENGTHS).join(', ')}.`);
  }
  if (Math.min(width, height) >= MIN_SIDE) return;
  throw new MetasealError(
    'picture-too-small',
    `The picture is too small to hold a seal: ${width}x${height}, and both sides must be ${MIN_SIDE} pixels or more. Use a larger copy.`,
  );
}

/** A copy small enough to embed in again and again. One with transparency stays as it is, as resizing flattens. */
export function workingCopy(pixels: Pixels): Pixels {
  const { width, height } = pixels;
  if (width * height <= 1.5 * WORKING_COPY ** 2 || !isOpaque(pixels)) return pixels;
  return resizePixels(pixels, Math.min(width, WORKING_COPY), Math.min(height, WORKING_COPY));
}

/** The quantisation steps at one `level` of a strength. As the level rises, textured areas are spent first, then smooth ones. */
export function stepsOf(
  { width, height }: Pixels,
  strength: Strength,
  level: number = STRENGTHS[strength].typical,
): QimSteps {
  const { smooth, busy } = STRENGTHS[strength];
  const smoothStep = Math.max(
    level,
    smooth[0] * Math.min(2, Math.max(1, Math.sqrt(FAINTEST_PIXELS / (width * height)))),
  );
  return { smoothStep, step: Math.max(smoothStep, Math.min(busy[1], MAX_LEAD * level)) };
}

/** The levels past which `stepsOf` leaves the strength's limits. */
export function levelRange({ width, height }: Pixels, strength: Strength): [number, number] {
  const { smooth, busy } = STRENGTHS[strength];
  const least = Math.min(busy[1], busy[0] * Math.max(1, Math.sqrt(FINEST_STEP_PIXELS / (width * height))));
  return [least / MAX_LEAD, smooth[1]];
}
