/** The synchronisation template: a faint sum of plane waves by which a cropped or turned picture is found. */
import { matrixProduct } from '../../image/arithmetic.ts';
import { createPlane, type Plane } from '../../image/pixels.ts';
import { sequence } from '../code/sequence.ts';
import type { Orientation } from './placement.ts';

/** cos(2 pi (x * across + y * down) + phase), with x and y in picture widths and heights from the centre. */
export interface Wave {
  across: number;
  down: number;
  phase: number;
  /** How well a verifier hears it. */
  clarity: number;
}

/**
 * Cycles a picture: beside the network's carriers, off the axes where photos and codec blocks are
 * loudest, and low enough for a thumbnail. No pair is a multiple of another, so scales cannot be confused.
 */
const PAIRS = [
  [23, 55],
  [27, 66],
  [31, 51],
  [34, 60],
  [37, 70],
  [39, 53],
  [42, 63],
  [45, 57],
  [47, 68],
  [49, 52],
  [54, 62],
  [19, 61],
];

/** By pair: a peak's power over the noise's, on 26 training photos after JPEG 80. The carriers drown some. */
const CLARITY = [1.7, 3.9, 2.9, 4.9, 8.8, 4.5, 9, 8.2, 10.8, 6.7, 12.5, 1.6];

const nextPhase = sequence(1);

/** Each pair in its four arrangements, so the set of frequencies is the same in every orientation. */
export const WAVES: readonly Wave[] = PAIRS.flatMap(([a, b], pair) =>
  [
    [a, b],
    [a, -b],
    [b, a],
    [b, -a],
  ].map(([across, down]) => ({ across, down, phase: 2 * Math.PI * nextPhase(), clarity: CLARITY[pair] })),
);

/** The phase at each frequency of `WAVES` in a picture with this orientation. */
export function phasesWhen({ transposed, flippedX, flippedY }: Orientation): number[] {
  return WAVES.map((seen) => {
    const [x, y] = [flippedX ? -seen.across : seen.across, flippedY ? -seen.down : seen.down];
    const [across, down] = transposed ? [y, x] : [x, y];
    const side = Math.sign(across);
    return side * WAVES[WAVES.findIndex((wave) => wave.across === side * across && wave.down === side * down)].phase;
  });
}

/** The template with a root mean square of 1. */
export function drawTemplate(size: number): Plane {
  // cos(a + b) is cos(a) cos(b) - sin(a) sin(b), so each wave is two terms of a product of matrices.
  const terms = 2 * WAVES.length;
  const [downs, acrosses] = [createPlane(terms, size), createPlane(size, terms)];
  const amplitude = Math.sqrt(2 / WAVES.length);
  WAVES.forEach(({ across, down, phase }, wave) => {
    for (let at = 0; at < size; at++) {
      const angle = 2 * Math.PI * ((at + 0.5) / size - 0.5);
      acrosses.data[2 * wave * size + at] = amplitude * Math.cos(angle * across);
      acrosses.data[(2 * wave + 1) * size + at] = -amplitude * Math.sin(angle * across);
      downs.data[at * terms + 2 * wave] = Math.cos(angle * down + phase);
      downs.data[at * terms + 2 * wave + 1] = Math.sin(angle * down + phase);
    }
  });
  return matrixProduct(downs, acrosses);
}
