/** Measures a margin in windows, over which a codec's ripple is weak and pale text is not. */
import { channelOf, LUMA } from '../image/channel.ts';
import { cutOut, within } from '../image/cut.ts';
import { intersect, type Pixels, type Region } from '../image/pixels.ts';
import type { Placement } from '../watermark/sync/placement.ts';
import { windowMeans } from './original/filters.ts';

/** Pixels beside the picture that are not judged, as a resampler blends them with it. */
export const SEAM = 2;
/** About how many pixels give a margin's level. */
const SAMPLES = 4000;
/** In levels. The worst margin of 80 training photos had 9.7 after JPEG 75, and 13.3 after JPEG 50. */
export const MAX_RIPPLE = 14;

/** How far the worst window of 4x4 pixels is from the strip's own level, in the mean. */
export function rippleIn(file: Pixels, strip: Region, { frame, bounds }: Placement): number {
  const { pixels, region } = cutOut(file, strip);
  const { plane } = channelOf(pixels, LUMA, Infinity);
  const { width, height, data } = plane;
  const stride = Math.ceil(data.length / SAMPLES);
  const samples = Float32Array.from({ length: data.length / stride }, (_, sample) => data[sample * stride]).sort();
  const level = samples[samples.length >> 1];

  const picture = within(region, intersect(frame, bounds));
  const isNear = (pixel: number, side: number, start: number, length: number): boolean =>
    pixel + 0.5 > start * side - SEAM && pixel + 0.5 < (start + length) * side + SEAM;
  for (let y = 0; y < height; y++) {
    const beside = isNear(y, height, picture.y, picture.height);
    for (let x = 0, at = y * width; x < width; x++, at++) {
      data[at] = beside && isNear(x, width, picture.x, picture.width) ? 0 : Math.abs(data[at] - level);
    }
  }
  return windowMeans(plane).data.reduce((most, mean) => Math.max(most, mean), 0);
}
