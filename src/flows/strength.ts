/** Fits the seal's strength to a picture: the weakest that real codecs leave readable, within limits of visibility. */
import { AS_SEALED } from '../alignment/placement.ts';
import { residualFor } from '../carrier/embed.ts';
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
 * Lattice steps in grey levels, and the bits a cell that the worst trial should leave. The turbo code
 * needs about 0.36.
 */
export const STRENGTHS = {
  subtle: { least: 5, typical: 7.5, most: 11, information: 0.38 },
  default: { least: 6.5, typical: 10, most: 20, information: 0.45 },
  strong: { least: 11, typical: 15, most: 24, information: 0.66 },
} as const;

const MIN_SIDE = 256;
/** Pixels a side that show everything a seal is made of. */
const WORKING_COPY = 800;
const ROUNDS = 3;
/** Bits a cell gained for each factor of e in the step, on the training photos. */
const INFORMATION_SLOPE = 0.75;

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
  let step: number = typical;
  for (let round = 1; ; round++) {
    const residual = await residualFor(network, copy, signs, step);
    if (round === ROUNDS || trials.length === 0) return residual;
    let worst = 1;
    for (const { sized, format, quality } of trials) {
      const received = await codec.recompress(addResidual(sized, residual), format, quality);
      const { levels } = await readLevels(network, workingPicture(channelOf(received), AS_SEALED, cells));
      worst = Math.min(worst, informationIn(levels, signs, step));
    }
    const next = Math.min(most, Math.max(least, step * Math.exp((information - worst) / INFORMATION_SLOPE)));
    if (Math.abs(next / step - 1) < 0.04) return residual;
    step = next;
  }
}
