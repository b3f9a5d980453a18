/** The whitened spectrum of an area of a picture, in which the template's waves stand out as peaks. */
import { boxBlur } from '../../image/blur.ts';
import { fourierTransform } from '../../image/fourier.ts';
import { createPlane, type Plane } from '../../image/pixels.ts';

/** Samples a side of the area. */
export const AREA_SIZE = 256;
/** Zero padding to twice the size, so that values between bins can be interpolated. */
export const BINS_PER_CYCLE = 2;
export const BINS = AREA_SIZE * BINS_PER_CYCLE;
/** Horizontal frequencies that are kept, from 0. Vertical ones wrap around at `BINS`. */
export const COLUMNS = BINS / 2;
/**
 * A difference is divided by (its local mean square + floor) ^ (9/16). On 26 training photos after JPEG 80, a peak then
 * has 6.1 times the power of the noise; with the luma less its 3x3 mean it has 4.4.
 */
const NOISE_FLOOR = 0.5;
const WHITENING_RADIUS = 10;

export interface Spectrum {
  real: Float32Array;
  imaginary: Float32Array;
  /** The local mean of the power as it was transformed. */
  background: Float32Array;
  /** Noise has a power of 1. */
  power: Float32Array;
}

/** Blind to horizontal and vertical lines, of which pages and buildings are made. It is a sample narrower and lower. */
export function mixedDifference({ width, height, data }: Plane): Plane {
  const result = createPlane(width - 1, height - 1);
  const out = result.data;
  for (let y = 0, to = 0; y < height - 1; y++) {
    for (let at = y * width, end = at + width - 1; at < end; at++, to++) {
      out[to] = data[at + 1] + data[at + width] - data[at] - data[at + width + 1];
    }
  }
  return result;
}

/** Fine detail, weighted towards smooth areas, where a faint wave is best heard. */
export function evenDetail(luma: Plane): Plane {
  const detail = mixedDifference(luma);
  const squares = createPlane(detail.width, detail.height);
  const [out, squared] = [detail.data, squares.data];
  for (let at = 0; at < out.length; at++) squared[at] = out[at] * out[at];
  const variance = boxBlur(squares, 1).data;
  for (let at = 0; at < out.length; at++) {
    const spread = Math.sqrt(Math.abs(variance[at]) + NOISE_FLOOR);
    out[at] /= spread * Math.sqrt(Math.sqrt(Math.sqrt(spread)));
  }
  return detail;
}

/** `luma` has `AREA_SIZE` samples a side. */
export function spectrumOf(luma: Plane): Spectrum {
  const transformed = fourierTransform({ real: evenDetail(luma) }, BINS, BINS, COLUMNS);
  const [real, imaginary] = [transformed.real.data, transformed.imaginary.data];
  const plane = createPlane(COLUMNS, BINS);
  const power = plane.data;
  for (let at = 0; at < power.length; at++) power[at] = real[at] * real[at] + imaginary[at] * imaginary[at];
  const background = boxBlur(plane, WHITENING_RADIUS).data;
  for (let at = 0; at < power.length; at++) power[at] /= background[at] = Math.abs(background[at]) + 1e-3;
  return { real, imaginary, background, power };
}

/** By column + row: the turn that takes a phase to the area's centre, where the spectrum varies least from bin to bin. */
const TURNS = Float64Array.from({ length: BINS }, (_, sum) => (Math.PI * (AREA_SIZE - 2) * sum) / BINS);
const [COSINES, SINES] = [TURNS.map(Math.cos), TURNS.map(Math.sin)];

function catmullRom(t: number, tap: number): number {
  if (tap === 0) return (t * (t * (2 - t) - 1)) / 2;
  if (tap === 1) return (t * t * (3 * t - 5) + 2) / 2;
  return tap === 2 ? (t * (t * (4 - 3 * t) + 1)) / 2 : (t * t * (t - 1)) / 2;
}

/** The real and imaginary parts of the luma's wave at a frequency in cycles an area. Noise has a power of 1. */
export function valueAt({ real, imaginary, background }: Spectrum, across: number, down: number): [number, number] {
  const side = across < 0 ? -1 : 1;
  const x = side * across * BINS_PER_CYCLE;
  const y = side * down * BINS_PER_CYCLE;
  const left = Math.floor(x) - 1;
  const top = Math.floor(y) - 1;
  if (!(left >= 0 && left + 3 < COLUMNS && Math.abs(y) < BINS / 2)) return [0, 0];
  let re = 0;
  let im = 0;
  for (let row = 0; row < 4; row++) {
    const rowWeight = catmullRom(y - top - 1, row);
    for (let column = 0; column < 4; column++) {
      const weight = rowWeight * catmullRom(x - left - 1, column);
      const at = ((top + row) & (BINS - 1)) * COLUMNS + left + column;
      const turn = (top + row + left + column) & (BINS - 1);
      re += weight * (real[at] * COSINES[turn] - imaginary[at] * SINES[turn]);
      im += weight * (real[at] * SINES[turn] + imaginary[at] * COSINES[turn]);
    }
  }
  // The mixed difference negates the waves whose two frequencies have opposite signs.
  const gain = Math.sign(y) / Math.sqrt(background[((top + 1) & (BINS - 1)) * COLUMNS + left + 1]);
  return [gain * re, side * gain * im];
}
