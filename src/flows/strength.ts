/** Fits the seal's strength to a picture: the weakest that real codecs leave readable, within limits of visibility. */
import { AS_SEALED } from '../alignment/placement.ts';
import { residualFor } from '../carrier/embed.ts';
import { informationIn } from '../carrier/lattice.ts';
import { readLevels } from '../carrier/levels.ts';
import { addResidual } from '../carrier/residual.ts';
import { workingPicture } from '../carrier/working.ts';
import { MetasealError } from '../errors.ts';
import { isOpaque } from '../files/channels.ts';
import { channelOf } from '../picture/channel.ts';
import type { Pixels, Plane } from '../picture/pixels.ts';
import { fitWithin } from '../picture/resize.ts';
import type { Runtime } from './runtime.ts';
import { TRIALS } from './trials.ts';

export type Strength = 'subtle' | 'default' | 'strong';

/**
 * Lattice steps in grey levels, and the bits a cell that the worst trial should leave. The turbo code
 * needs about 0.36.
 */
export const STRENGTHS = {
  subtle: { least: 5, typical: 7.5, most: 11, information: 0.38 },
  default: { least: 7, typical: 10, most: 16, information: 0.48 },
  strong: { least: 11, typical: 15, most: 24, information: 0.66 },
} as const;

const MIN_SIDE = 256;
/** Nothing that the seal or the trials need is finer than this many pixels on the long side. */
const WORKING_COPY = 1600;
const ROUNDS = 3;
/** Bits a cell gained for each factor of e in the step, on the training photos. */
const INFORMATION_SLOPE = 0.55;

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
  return Math.max(pixels.width, pixels.height) > WORKING_COPY && isOpaque(pixels)
    ? fitWithin(pixels, WORKING_COPY)
    : pixels;
}

export async function fitResidual(
  { codec, network }: Runtime,
  pixels: Pixels,
  signs: Int8Array,
  strength: Strength,
): Promise<Plane> {
  const { least, typical, most, information } = STRENGTHS[strength];
  const copy = workingCopy(pixels);
  let step: number = typical;
  for (let round = 1; ; round++) {
    const residual = await residualFor(network, copy, signs, step);
    if (round === ROUNDS) return residual;
    const sealed = addResidual(copy, residual);
    let shortfall = -Infinity;
    for (const { longSide, format, quality, leeway } of TRIALS) {
      if (leeway === undefined) continue;
      const received = await codec.recompress(fitWithin(sealed, longSide), format, quality);
      const { levels } = await readLevels(
        network,
        workingPicture(channelOf(received), AS_SEALED, Math.sqrt(signs.length)),
      );
      shortfall = Math.max(shortfall, information - leeway - informationIn(levels, signs, step));
    }
    const next = Math.min(most, Math.max(least, step * Math.exp(shortfall / INFORMATION_SLOPE)));
    if (Math.abs(next / step - 1) < 0.05) return residual;
    step = next;
  }
}
