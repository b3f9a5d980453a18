/** Colour spaces: telling an sRGB profile from the rest, and converting those given in numbers. */
import type { Pixels } from '../pixels.ts';
import { tagAt, unlessMalformed, viewOf } from './bytes.ts';
import type { FileInfo } from './codec.ts';
import type { Container, DeclaredColour } from './containers/container.ts';

type Vector = readonly number[];

const SRGB_CHROMATICITIES = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
/** sRGB's primaries as an ICC profile states them, adapted to D50. */
const SRGB_COLORANTS = { r: [0.4361, 0.2225, 0.0139], g: [0.3851, 0.7169, 0.0971], b: [0.1431, 0.0606, 0.7141] };
/** The many sRGB profiles in use differ by less than this; Adobe RGB and Display P3 by 0.08 or more. */
const COLORANT_TOLERANCE = 0.005;
/** In light at mid-grey: about half a grey level. A plain gamma of 2.2 is 0.0036 away. */
const CURVE_TOLERANCE = 0.002;
const LIGHT_STEPS = 16_384;

const toLight = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const fromLight = (light: number): number => (light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);

export function colourOf({ channels, metadata: { icc } }: Container): FileInfo['colour'] {
  if (channels !== 'rgb') return channels;
  return icc && tagAt(icc, 16, 4) === 'RGB ' && !unlessMalformed(() => isSrgb(icc)) ? 'profile' : 'srgb';
}

/** Most profiles on the web are some copy of sRGB, and applying one costs more than decoding does. */
function isSrgb(icc: Uint8Array): boolean {
  const view = viewOf(icc);
  const tags = new Map<string, number>();
  for (let index = 0, at = 132; index < view.getUint32(128); index++, at += 12) {
    tags.set(tagAt(icc, at, 4), view.getUint32(at + 4));
  }
  const fixed = (at: number): number => view.getInt32(at) / 65_536;
  const midGrey = (at: number): number => {
    if (tagAt(icc, at, 4) === 'para') {
      return view.getUint16(at + 8) < 3 ? NaN : (fixed(at + 16) / 2 + fixed(at + 20)) ** fixed(at + 12);
    }
    const middle = (view.getUint32(at + 8) - 1) / 2;
    return (
      (view.getUint16(at + 12 + 2 * Math.floor(middle)) + view.getUint16(at + 12 + 2 * Math.ceil(middle))) / 131_070
    );
  };
  if (tags.has('A2B0')) return false;
  return Object.entries(SRGB_COLORANTS).every(([channel, colorant]) => {
    const [primary, curve] = [tags.get(`${channel}XYZ`), tags.get(`${channel}TRC`)];
    if (!primary || !curve || !(Math.abs(midGrey(curve) - toLight(0.5)) < CURVE_TOLERANCE)) return false;
    return colorant.every((value, axis) => Math.abs(fixed(primary + 8 + 4 * axis) - value) < COLORANT_TOLERANCE);
  });
}

/**
 * Converts pixels to sRGB in place. Browsers honour these declarations and libvips does not, so
 * both platforms leave them to this function. White stays white, whatever its chromaticity.
 */
export function convertDeclaredColour({ data }: Pixels, { chromaticities, gamma }: DeclaredColour): void {
  const srgb = primariesOf(SRGB_CHROMATICITIES);
  const points = [...SRGB_CHROMATICITIES.slice(0, 2), ...(chromaticities ?? SRGB_CHROMATICITIES).slice(2)];
  const [red, green, blue] = primariesOf(points).map((primary) => solve(srgb, primary));
  if (![...red, ...green, ...blue].every(Number.isFinite)) return;

  const light = Float32Array.from({ length: 256 }, (_, level) =>
    gamma ? (level / 255) ** gamma : toLight(level / 255),
  );
  const levels = Uint8ClampedArray.from({ length: LIGHT_STEPS + 1 }, (_, step) => 255 * fromLight(step / LIGHT_STEPS));
  for (let at = 0; at < data.length; at += 4) {
    const r = light[data[at]];
    const g = light[data[at + 1]];
    const b = light[data[at + 2]];
    for (let channel = 0; channel < 3; channel++) {
      const value = r * red[channel] + g * green[channel] + b * blue[channel];
      data[at + channel] = levels[Math.round(Math.min(1, Math.max(0, value)) * LIGHT_STEPS)];
    }
  }
}

/** The XYZ of red, green and blue, scaled so that they add up to white. */
function primariesOf(points: Vector): Vector[] {
  const [white, ...primaries] = [0, 2, 4, 6].map((at) => [points[at], points[at + 1], 1 - points[at] - points[at + 1]]);
  const shares = solve(primaries, white);
  return primaries.map((primary, index) => primary.map((value) => value * shares[index]));
}

/** The weights with which three vectors add up to `target`, by Cramer's rule. */
function solve(vectors: Vector[], target: Vector): Vector {
  const determinant = ([a, b, c]: Vector[]): number =>
    a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  return vectors.map((_, index) => determinant(vectors.with(index, target)) / determinant(vectors));
}
