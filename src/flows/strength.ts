/** Fits the seal's strength to a picture: the weakest that real codecs leave readable, within limits of visibility. */
import { AS_SEALED } from '../alignment/placement.ts';
import { residualFor, type Dose } from '../carrier/embed.ts';
import { informationIn } from '../carrier/lattice.ts';
import { readLevels } from '../carrier/levels.ts';
import { addResidual } from '../carrier/residual.ts';
import { PIXELS_PER_CELL, workingPicture } from '../carrier/working.ts';
import { MetasealError } from '../errors.ts';
import { isOpaque } from '../files/channels.ts';
import { channelOf } from '../picture/channel.ts';
import type { Pixels, Plane } from '../picture/pixels.ts';
import { resizePixels } from '../picture/resize.ts';
import type { Runtime } from './runtime.ts';
import { sizedForTrials } from './trials.ts';

export type Strength = 'subtle' | 'default' | 'strong';

/**
 * The range of the step in calm areas, in grey levels: a step of 10 changes a sky by about 1. `busy` is the step up to
 * which textured areas lead the way. `information` is the bits a cell that the worst trial should leave; the turbo
 * code needs about 0.35.
 */
export const STRENGTHS = {
  subtle: { least: 3, typical: 7, most: 11, busy: 9, information: 0.37 },
  default: { least: 4.5, typical: 10, most: 20, busy: 13, information: 0.43 },
  strong: { least: 9, typical: 15, most: 26, busy: 18, information: 0.65 },
} as const;

/** How many times stronger than calm areas textured ones may be. */
const MAX_LEAD = 2.2;
/** Below this many pixels, a feed's JPEG erases the faintest seal in calm areas, and edits there would not show. */
const FAINTEST_PIXELS = 700_000;

const MIN_SIDE = 256;
/** Pixels a side that show everything a seal is made of. */
const WORKING_COPY = 800;
const MAX_TRIES = 3;
/** In bits a cell. */
const CLOSE_ENOUGH = 0.02;
/** Bits a cell gained for each factor of e in the step, on the training photos. */
const SLOPE = { typical: 0.5, least: 0.2 };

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

export function doseOf(strength: Strength, calmStep: number = STRENGTHS[strength].typical): Dose {
  return { calmStep, step: Math.max(calmStep, Math.min(STRENGTHS[strength].busy, MAX_LEAD * calmStep)) };
}

export async function fitResidual(
  { codec, network }: Runtime,
  pixels: Pixels,
  signs: Int8Array,
  strength: Strength,
): Promise<Plane> {
  const { least, typical, most, information } = STRENGTHS[strength];
  const cells = Math.sqrt(signs.length);
  const copy = workingCopy(pixels);
  // The feed is never the worst trial. One that leaves too few pixels for the cells is lost at any strength.
  const trials = sizedForTrials(pixels).filter(
    ({ channel, sized }) => channel !== 'feed' && Math.min(sized.width, sized.height) >= cells * PIXELS_PER_CELL,
  );
  const floor = least * Math.min(2, Math.max(1, Math.sqrt(FAINTEST_PIXELS / (pixels.width * pixels.height))));
  const tried: { calmStep: number; worst: number }[] = [];
  for (let calmStep = Math.min(typical, 1.5 * floor); ;) {
    const dose = doseOf(strength, calmStep);
    const residual = await residualFor(network, copy, signs, dose);
    if (tried.length === MAX_TRIES || trials.length === 0) return residual;
    let worst = 1;
    for (const { sized, format, quality } of trials) {
      const received = await codec.recompress(addResidual(sized, residual), format, quality);
      const { levels } = await readLevels(network, workingPicture(channelOf(received), AS_SEALED, cells));
      worst = Math.min(worst, informationIn(levels, signs, dose.step));
    }

    // A secant search on the logarithm of the step.
    const before = tried.at(-1);
    const slope = before ? (worst - before.worst) / Math.log(calmStep / before.calmStep) : SLOPE.typical;
    const next = Math.min(
      most,
      Math.max(floor, calmStep * Math.exp((information - worst) / Math.max(SLOPE.least, slope))),
    );
    if (next === calmStep || Math.abs(information - worst) < CLOSE_ENOUGH) return residual;
    tried.push({ calmStep, worst });
    calmStep = next;
  }
}
