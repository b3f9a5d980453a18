/** Whether two renditions show the same picture, as when a file is compared with what is on screen. */
import { boxBlur } from '../image/blur.ts';
import { LUMA, channelOf, sampleChannel, type Mix } from '../image/channel.ts';
import type { Pixels } from '../image/pixels.ts';

/** Samples a side: a patch of 1% of the area spans nearly five. */
const SIZE = 48;
/** Cb and Cr, which codecs keep at half the resolution. */
const COLOURS: Mix[] = [
  [-0.169, -0.331, 0.5],
  [0.5, -0.419, -0.081],
];
/** In grey levels: about twice what JPEG at quality 70 does to such samples of a small rendition. */
const TOLERANCE = 9;

function agree(a: Pixels, b: Pixels, mix: Mix): boolean {
  const [first, second] = [a, b].map((pixels) => boxBlur(sampleChannel(channelOf(pixels, mix), SIZE, SIZE), 1).data);
  // How far a sample may have moved: a pixel and a half of the smaller rendition.
  const [acrossSlip, downSlip] = [Math.min(a.width, b.width), Math.min(a.height, b.height)].map(
    (side) => (1.5 * SIZE) / side,
  );
  return first.every((value, at) => {
    const slope = (before: number, after: number): number =>
      Math.max(Math.abs(first[before] - value), Math.abs(first[after] - value));
    const [x, y] = [at % SIZE, Math.floor(at / SIZE)];
    const across = slope(x > 0 ? at - 1 : at, x < SIZE - 1 ? at + 1 : at);
    const down = slope(y > 0 ? at - SIZE : at, y < SIZE - 1 ? at + SIZE : at);
    return Math.abs(value - second[at]) <= TOLERANCE + acrossSlip * across + downSlip * down;
  });
}

/** The two may differ in size and encoding, but not in framing. */
export function looksTheSame(a: Pixels, b: Pixels): boolean {
  return [LUMA, ...COLOURS].every((mix) => agree(a, b, mix));
}
