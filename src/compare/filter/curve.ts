/** The family of tone curves that may lead from a copy's levels back to the signed ones. */
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { dot } from './regression.ts';

/** What each coefficient adds at a level from 0 to 1: brightness, contrast, a bow, a gamma and an S. */
const SHAPES: ((level: number) => number)[] = [
  () => 1,
  (level) => 2 * level - 1,
  (level) => 4 * level * (1 - level),
  (level) => -Math.E * level * Math.log(Math.max(level, 1e-6)),
  (level) => Math.sin(2 * Math.PI * level),
];

/** The size, in grey levels, that each coefficient has in a strong filter. */
export const CURVE_PRIORS = [100, 60, 15, 25, 12];

/** Signed levels to one seen level, between the two `JUDGED` levels. A flatter curve could hide content in the copy. */
const SLOPE = { least: 0.3, most: 2.6 };
const JUDGED = { from: 24, to: 240, stride: 8 };

/** Five coefficients, each in grey levels. All 0 is no change. */
export type Curve = readonly number[];

export function shapesAt(level: number): number[] {
  return SHAPES.map((shape) => shape(level / 255));
}

export function throughCurve(curve: Curve, level: number): number {
  return level + dot(shapesAt(level), curve);
}

export function isGentle(curve: Curve): boolean {
  for (let level = JUDGED.from; level < JUDGED.to; level += JUDGED.stride) {
    const slope = (throughCurve(curve, level + JUDGED.stride) - throughCurve(curve, level)) / JUDGED.stride;
    if (!(slope >= SLOPE.least && slope <= SLOPE.most)) return false;
  }
  return true;
}

/** Maps every sample by a function of its level, through a table. */
export function mapLevels(plane: Plane, map: (level: number) => number): Plane {
  const table = Float32Array.from({ length: 257 }, (_, level) => map(Math.min(255, level)));
  return mapPlane(plane, (value) => {
    const level = Math.min(255, Math.max(0, value));
    const below = Math.floor(level);
    return table[below] + (level - below) * (table[below + 1] - table[below]);
  });
}
