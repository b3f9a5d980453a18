/** The whitened spectrum of an area of a picture, in which the template's waves stand out as peaks. */
import { blurInto } from '../../image/blur.ts';
import { transformIn } from '../../image/fourier.ts';
import type { Plane } from '../../image/pixels.ts';
import { withKernels, type Heap, type HeapPlane, type Kernels } from '../../kernels/run.ts';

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

/** The mixed difference, and its squares. */
function differenceIn(kernels: Kernels, heap: Heap, plane: Plane): HeapPlane[] {
  const { width, height, address } = heap.putPlane(plane);
  const [difference, squares] = [0, 1].map(() => heap.reservePlane(width - 1, height - 1));
  kernels.mixDifferences(address, width, height, difference.address, squares.address);
  return [difference, squares];
}

/** Blind to horizontal and vertical lines, of which pages and buildings are made. It is a sample narrower and lower. */
export function mixedDifference(plane: Plane): Plane {
  return withKernels((kernels, heap) => heap.takePlane(differenceIn(kernels, heap, plane)[0]));
}

function evenDetailIn(kernels: Kernels, heap: Heap, luma: Plane): HeapPlane {
  const [detail, squares] = differenceIn(kernels, heap, luma);
  kernels.evenOut(
    detail.address,
    blurInto(kernels, heap, squares, 1).address,
    detail.width * detail.height,
    NOISE_FLOOR,
  );
  return detail;
}

/** Fine detail, weighted towards smooth areas, where a faint wave is best heard. */
export function evenDetail(luma: Plane): Plane {
  return withKernels((kernels, heap) => heap.takePlane(evenDetailIn(kernels, heap, luma)));
}

function createSpectrum(): Spectrum {
  const [real, imaginary, background, power] = [0, 1, 2, 3].map(() => new Float32Array(COLUMNS * BINS));
  return { real, imaginary, background, power };
}

let passing: Spectrum | undefined;

/** A spectrum that the next call overwrites. A page has some fifty areas, and collecting 2 MB for each is slow. */
export function passingSpectrumOf(luma: Plane): Spectrum {
  return spectrumOf(luma, (passing ??= createSpectrum()));
}

/** `luma` has `AREA_SIZE` samples a side. */
export function spectrumOf(luma: Plane, spectrum = createSpectrum()): Spectrum {
  return withKernels((kernels, heap) => {
    const [re, im] = transformIn(kernels, heap, [evenDetailIn(kernels, heap, luma)], BINS, BINS, COLUMNS);
    const [whitened, mean] = [0, 1].map(() => heap.reservePlane(COLUMNS, BINS));
    kernels.powerOf(re.address, im.address, COLUMNS * BINS, whitened.address);
    blurInto(kernels, heap, whitened, WHITENING_RADIUS, mean);
    kernels.whiten(whitened.address, mean.address, COLUMNS * BINS, 1e-3);
    const { real, imaginary, background, power } = spectrum;
    const planes = [re, im, mean, whitened];
    [real, imaginary, background, power].forEach((part, at) => part.set(heap.floats(planes[at].address, part.length)));
    return spectrum;
  });
}

/** By column + row: the turn that takes a phase to the area's centre, where the spectrum varies least from bin to bin. */
const TURNS = Float64Array.from({ length: BINS }, (_, sum) => (Math.PI * (AREA_SIZE - 2) * sum) / BINS);
const [COSINES, SINES] = [TURNS.map(Math.cos), TURNS.map(Math.sin)];

/** Catmull-Rom's four weights at `t` past the second tap, each turned as its bin is: real parts, then imaginary ones. */
function turnedTaps(t: number, first: number, taps: Float64Array): void {
  taps[0] = (t * (t * (2 - t) - 1)) / 2;
  taps[1] = (t * t * (3 * t - 5) + 2) / 2;
  taps[2] = (t * (t * (4 - 3 * t) + 1)) / 2;
  taps[3] = (t * t * (t - 1)) / 2;
  for (let tap = 0; tap < 4; tap++) {
    taps[4 + tap] = taps[tap] * SINES[(first + tap) & (BINS - 1)];
    taps[tap] *= COSINES[(first + tap) & (BINS - 1)];
  }
}

const [TAPS_ACROSS, TAPS_DOWN] = [new Float64Array(8), new Float64Array(8)];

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
  turnedTaps(x - left - 1, left, TAPS_ACROSS);
  turnedTaps(y - top - 1, top, TAPS_DOWN);
  for (let row = 0; row < 4; row++) {
    let rowRe = 0;
    let rowIm = 0;
    for (let column = 0, at = ((top + row) & (BINS - 1)) * COLUMNS + left; column < 4; column++, at++) {
      rowRe += real[at] * TAPS_ACROSS[column] - imaginary[at] * TAPS_ACROSS[4 + column];
      rowIm += real[at] * TAPS_ACROSS[4 + column] + imaginary[at] * TAPS_ACROSS[column];
    }
    re += rowRe * TAPS_DOWN[row] - rowIm * TAPS_DOWN[4 + row];
    im += rowRe * TAPS_DOWN[4 + row] + rowIm * TAPS_DOWN[row];
  }
  // The mixed difference negates the waves whose two frequencies have opposite signs.
  const gain = Math.sign(y) / Math.sqrt(background[((top + 1) & (BINS - 1)) * COLUMNS + left + 1]);
  return [gain * re, side * gain * im];
}
