/** sRGB (IEC 61966-2-1), which every picture is decoded to, and the arithmetic of primaries. */

export type Vector = readonly number[];

/** The x and y of white, red, green and blue. */
export const SRGB_CHROMATICITIES = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
/** The XYZ of red, green and blue as an ICC profile states them, adapted to D50. */
export const SRGB_COLORANTS = [
  [0.4361, 0.2225, 0.0139],
  [0.3851, 0.7169, 0.0971],
  [0.1431, 0.0606, 0.7141],
];
const LIGHT_STEPS = 16_384;

export const toLight = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const fromLight = (light: number): number => (light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);

/** A quick function from light, where white is 1, to a stored level. */
export function levelTable(): (light: number) => number {
  const levels = Uint8ClampedArray.from({ length: LIGHT_STEPS + 1 }, (_, step) => 255 * fromLight(step / LIGHT_STEPS));
  return (light) => levels[Math.round(Math.min(1, Math.max(0, light)) * LIGHT_STEPS)];
}

/** Another space's red, green and blue in sRGB's light. White stays white, whatever its chromaticity. */
export function primariesInSrgb(chromaticities: Vector = SRGB_CHROMATICITIES): Vector[] {
  const srgb = primariesOf(SRGB_CHROMATICITIES);
  const inSrgb = primariesOf([...SRGB_CHROMATICITIES.slice(0, 2), ...chromaticities.slice(2)]).map((primary) =>
    solve(srgb, primary),
  );
  return inSrgb.flat().every(Number.isFinite) ? inSrgb : primariesInSrgb();
}

/** The XYZ of red, green and blue, scaled so that they add up to white. */
function primariesOf(points: Vector): Vector[] {
  const [white, ...primaries] = [0, 2, 4, 6].map((at) => [points[at], points[at + 1], 1 - points[at] - points[at + 1]]);
  const shares = solve(primaries, white);
  return primaries.map((primary, index) => primary.map((value) => value * shares[index]));
}

/** The weights with which three vectors add up to `target`, by Cramer's rule. */
export function solve(vectors: Vector[], target: Vector): Vector {
  const determinant = ([a, b, c]: Vector[]): number =>
    a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  return vectors.map((_, index) => determinant(vectors.with(index, target)) / determinant(vectors));
}
