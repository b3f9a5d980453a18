/** The whitened spectrum of a picture, in which the template's waves stand out as peaks. */
import FFT from 'fft.js';
import { boxBlur } from '../../image/blur.ts';
import { sampleChannel, type Channel } from '../../image/channel.ts';
import { createPlane, mapPlane, type Plane, type Region } from '../../image/pixels.ts';

const SIZE = 256;
/** Zero padding to twice the size, so that values between bins can be interpolated. */
export const BINS_PER_CYCLE = 2;
const BINS = SIZE * BINS_PER_CYCLE;
/** Bins kept: across from 0, and down to either side of 0. Enough for the template at its smallest scale. */
export const REACH = 212;
/** Keeps the weight of perfectly flat areas finite, in squared grey levels. */
const NOISE_FLOOR = 0.3;
const WHITENING_RADIUS = 10;

/** Columns are horizontal frequencies from 0, rows vertical ones from -REACH. Noise has a power of 1. */
export interface Spectrum {
  real: Plane;
  imaginary: Plane;
  power: Plane;
}

const fft = new FFT(BINS);

/** Fine detail, weighted towards smooth areas, where a faint wave is best heard. */
export function evenDetail(luma: Plane): Plane {
  const mean = boxBlur(luma, 1).data;
  const detail = mapPlane(luma, (value, at) => value - mean[at]);
  const variance = boxBlur(
    mapPlane(detail, (value) => value * value),
    2,
  ).data;
  return mapPlane(detail, (value, at) => {
    const spread = Math.sqrt(variance[at] + NOISE_FLOOR);
    return value / (spread * Math.sqrt(spread));
  });
}

export function spectrumOf(channel: Channel, region: Region): Spectrum {
  const { data } = evenDetail(sampleChannel(channel, SIZE, SIZE, region));
  const [input, output] = [new Float64Array(2 * BINS), new Float64Array(2 * BINS)];
  const rows = new Float64Array(SIZE * REACH * 2);
  for (let y = 0; y < SIZE; y++) {
    input.set(data.subarray(y * SIZE, (y + 1) * SIZE));
    fft.realTransform(output, input);
    rows.set(output.subarray(0, REACH * 2), y * REACH * 2);
  }

  // Phases are taken at the picture's centre, where the spectrum varies least from bin to bin.
  const turn = Float64Array.from({ length: 3 * REACH }, (_, sum) => (Math.PI * (SIZE - 1) * (sum - REACH)) / BINS);
  const [cosines, sines] = [turn.map(Math.cos), turn.map(Math.sin)];
  const [real, imaginary, power] = [0, 1, 2].map(() => createPlane(REACH, 2 * REACH));
  for (let column = 0; column < REACH; column++) {
    for (let y = 0; y < SIZE; y++) {
      input[2 * y] = rows[(y * REACH + column) * 2];
      input[2 * y + 1] = rows[(y * REACH + column) * 2 + 1];
    }
    fft.transform(output, input);
    for (let row = 0; row < 2 * REACH; row++) {
      const [bin, at] = [2 * ((row - REACH + BINS) % BINS), row * REACH + column];
      real.data[at] = output[bin] * cosines[row + column] - output[bin + 1] * sines[row + column];
      imaginary.data[at] = output[bin] * sines[row + column] + output[bin + 1] * cosines[row + column];
      power.data[at] = output[bin] ** 2 + output[bin + 1] ** 2;
    }
  }

  const background = boxBlur(power, WHITENING_RADIUS).data;
  for (let at = 0; at < background.length; at++) {
    const gain = 1 / Math.sqrt(Math.abs(background[at]) + 1e-3);
    real.data[at] *= gain;
    imaginary.data[at] *= gain;
    power.data[at] *= gain * gain;
  }
  return { real, imaginary, power };
}

function catmullRom(t: number): number[] {
  return [
    (t * (t * (2 - t) - 1)) / 2,
    (t * t * (3 * t - 5) + 2) / 2,
    (t * (t * (4 - 3 * t) + 1)) / 2,
    (t * t * (t - 1)) / 2,
  ];
}

/** The real and imaginary parts at a frequency in cycles a picture. */
export function valueAt({ real, imaginary }: Spectrum, across: number, down: number): [number, number] {
  const [x, y] = [across * BINS_PER_CYCLE, down * BINS_PER_CYCLE + REACH];
  const [weightsX, weightsY] = [catmullRom(x % 1), catmullRom(y % 1)];
  const corner = (Math.floor(y) - 1) * REACH + Math.floor(x) - 1;
  let [re, im] = [0, 0];
  for (let row = 0; row < 4; row++) {
    for (let column = 0; column < 4; column++) {
      re += weightsY[row] * weightsX[column] * real.data[corner + row * REACH + column];
      im += weightsY[row] * weightsX[column] * imaginary.data[corner + row * REACH + column];
    }
  }
  return [re, im];
}
