/** The channels that change the whole picture, in which the seal is easily found and the copy must not be accused. */
import { inTurn, type Distortion } from '../distortions.ts';
import { pick } from '../random.ts';
import * as is from './adjust.ts';
import type { WildChannel } from './channel.ts';

function oneOf(...choices: Distortion[]): Distortion {
  return (pixels, random) => pick(random, choices)(pixels, random);
}

function eitherWay(gains: is.Colour): Distortion {
  return oneOf(is.tinted(gains, 1.2, 'lch'), is.tinted(gains, 1.2, 'luma'));
}

/** Where editors differ, each picture gets one of their ways. */
export const FILTERS = {
  'round corners': oneOf(is.roundCorners(0.03, 'white'), is.roundCorners(0.03, 'black')),
  gamma: oneOf(is.gamma(0.8), is.gamma(1.2)),
  'auto-levels': oneOf(is.autoLevels(true), is.autoLevels(false)),
  tint: oneOf(eitherWay([1.1, 1, 0.88]), eitherWay([0.9, 1, 1.12])),
  'black and white': oneOf(
    is.blackAndWhite(),
    is.blackAndWhite([0.299, 0.587, 0.114]),
    is.blackAndWhite([0.213, 0.715, 0.072]),
  ),
  sharpening: is.unsharpMask(1000, 2, 0.8),
} satisfies Record<string, Distortion>;

// prettier-ignore
export const ADJUSTED: readonly WildChannel[] = [
  { name: 'round-corners', description: 'radius 3% of the width, on white or black', must: 97, distort: FILTERS['round corners'] },
  { name: 'gamma', description: 'gamma 0.8 or 1.2', must: 90, aim: 99, distort: FILTERS.gamma },
  { name: 'auto-levels', description: '1% clipped at each end, by channel or for all', must: 90, aim: 99, distort: FILTERS['auto-levels'] },
  { name: 'tint', description: 'warm or cold, with 20% more saturation', must: 90, aim: 99, distort: FILTERS.tint },
  { name: 'black-and-white', description: 'by BT.601, BT.709 or in linear light', must: 90, aim: 99, distort: FILTERS['black and white'] },
  { name: 'sharpened', description: '1000 px, then an unsharp mask of sigma 2 at 80%', must: 90, aim: 99, distort: FILTERS.sharpening },
  { name: 'sepia', description: "CSS's sepia(1)", distort: is.sepia },
  { name: 'look', description: 'an S-curve, a warm tint and 30% less saturation', distort: inTurn(is.sCurve(0.25), is.tinted([1.06, 1, 0.92], 0.7, 'luma')) },
  { name: 'cmyk', description: 'to a press profile and back', distort: is.throughCmyk },
];
