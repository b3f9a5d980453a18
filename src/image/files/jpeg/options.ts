/** How a picture is written as JPEG, from how its source was compressed. */
import type { Container } from '../containers/container.ts';
import { swapsSides } from '../metadata/orientation.ts';
import type { Quality } from '../quality.ts';
import type { Subsampling } from './blocks.ts';
import type { JpegOptions } from './encode.ts';

/** The size to stay under, as a multiple of a lossy source's. Newer formats need half of JPEG's bytes. */
const WANTED_GROWTH = { fitted: 1.5, 'full-colour': 2.5, other: 3 };
/** Below this quality, colour has half the resolution, as in other programs. */
const FULL_COLOUR_QUALITY = 90;
/** On ten training photos, quality 95 left 47.7 dB, 98 left 51.6 dB, and 100 left 55.3 dB at 1.6 times the size. */
const FINEST_QUALITY = 98;

export function jpegOptionsFor(source: Container, sourceBytes: number, quality: Quality): JpegOptions {
  const { jpeg, channels, orientation } = source;
  const unlessGrey = (subsampling: Subsampling): JpegOptions['colour'] => (channels === 'grey' ? 'grey' : subsampling);
  if (quality === 'finest') return { colour: unlessGrey([1, 1]), quality: FINEST_QUALITY };

  const turned = swapsSides(orientation);
  const [across, down] = jpeg && quality !== 'full-colour' ? jpeg.subsampling : ([1, 1] as const);
  const colour = unlessGrey(turned ? [down, across] : [across, down]);
  if (typeof quality === 'number')
    return { colour: quality < FULL_COLOUR_QUALITY ? unlessGrey([2, 2]) : colour, quality };
  if (!jpeg) return { colour, wantedBytes: WANTED_GROWTH.other * sourceBytes };
  return {
    colour,
    sourceSteps: jpeg.steps.map((table) => (turned ? table.map((_, k) => table[8 * (k & 7) + (k >> 3)]) : table)),
    wantedBytes: WANTED_GROWTH[quality] * jpeg.scanBytes,
  };
}
