/** The blur or sharpening, one for the whole picture, that leads from an original to its copy. */
import type { Plane } from '../../image/pixels.ts';
import { spanAt, type Point } from '../../watermark/sync/polygon.ts';
import { gaussian } from './filters.ts';
import { fitRobustly, prior } from './least-squares.ts';

/** Sigmas across and down, in samples. Resamplers, blurs and unsharp masks are close to sums of these. */
export type Blurs = readonly (readonly [number, number])[];
export const LUMA_BLURS: Blurs = [
  [0.6, 0],
  [0, 0.6],
  [0.8, 0.8],
  [1.5, 1.5],
  [3, 3],
];
/** A picture of over this many samples may be enlarged from a small copy, and so needs a wider one. */
const [LARGE, WIDE] = [2e6, 7];
export const COLOUR_BLURS: Blurs = [
  [0.6, 0.6],
  [1.5, 1.5],
];
const SAMPLES = 4000;
/**
 * A blur is confirmed in this many rows, at the sample of each that it changes most. That kept 18 of 18 training photos
 * matching that were truly blurred or shrunk bilinearly.
 */
const EDGES = 24;

/** The share of a wave of this length, in samples, that the copy keeps. */
export type Response = (wavelength: number) => number;

function placesIn({ width, height }: Plane, outline: Point[]): number[] {
  // Odd, so that the places do not keep step with a codec's blocks.
  const stride = Math.floor(Math.sqrt((width * height) / SAMPLES)) | 1;
  const places: number[] = [];
  for (let y = 2; y < height - 2; y += stride) {
    const [start, end] = spanAt(outline, y + 0.5);
    for (let x = Math.ceil(Math.max(0, start)) + 2; x < Math.min(width, end) - 2; x += stride)
      places.push(y * width + x);
  }
  return places;
}

/**
 * A codec wipes out grain and keeps edges. In a picture that is mostly grain, that fits as a blur, which its few edges
 * do not have. This is the share of a blur that they do have. `change` is what the blur adds to the plane.
 */
function shareAtEdges({ width, height, data }: Plane, change: Float32Array, seen: Plane, outline: Point[]): number {
  const places: number[] = [];
  for (let y = 2; y < height - 2; y++) {
    const [start, end] = spanAt(outline, y + 0.5);
    const [first, last] = [y * width + Math.ceil(Math.max(0, start)) + 2, y * width + Math.min(width, end) - 2];
    let most = first;
    for (let at = first; at < last; at++) if (Math.abs(change[at]) > Math.abs(change[most])) most = at;
    if (first < last) places.push(most);
  }
  const edges = places.sort((a, b) => Math.abs(change[b]) - Math.abs(change[a])).slice(0, EDGES);
  const found = edges.reduce((sum, at) => sum + change[at] * (seen.data[at] - data[at]), 1);
  return Math.max(0, Math.min(1, found / edges.reduce((sum, at) => sum + change[at] ** 2, 1)));
}

/** Gives `expected` the sharpness of `seen`, in place. */
export function matchSharpness(expected: Plane, seen: Plane, outline: Point[], usual: Blurs): Response {
  const { data } = expected;
  const blurs: Blurs = data.length > LARGE ? [...usual, [WIDE, WIDE]] : usual;
  const places = placesIn(expected, outline);
  const observations = places.map((at) => ({
    first: 0,
    features: [] as number[],
    target: seen.data[at] - data[at],
    weight: 1,
  }));
  for (const sigmas of blurs) {
    const blurred = gaussian(expected, ...sigmas).data;
    places.forEach((at, place) => observations[place].features.push(blurred[at] - data[at]));
  }
  const priors = blurs.map((_, index) => prior(index, 0, 300));
  const amounts = fitRobustly(observations, priors, [40, 20]);

  const change = new Float32Array(data.length);
  blurs.forEach((sigmas, index) => {
    const [blurred, amount] = [gaussian(expected, ...sigmas).data, amounts[index]];
    for (let at = 0; at < data.length; at++) change[at] += amount * (blurred[at] - data[at]);
  });
  const gainAt = (wavelength: number): number =>
    blurs.reduce((sum, [across, down], index) => {
      const kept = Math.exp(-((Math.PI / wavelength) ** 2) * (across ** 2 + down ** 2));
      return sum + amounts[index] * (kept - 1);
    }, 0);
  const share = gainAt(6) < 0 ? shareAtEdges(expected, change, seen, outline) : 1;
  for (let at = 0; at < data.length; at++) data[at] += share * change[at];
  return (wavelength) => 1 + share * gainAt(wavelength);
}
