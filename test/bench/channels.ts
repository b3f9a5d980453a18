/** The channels that a seal is measured through, with the shares of pictures that must stay named, and proven. */
import type { Pixels } from '../../src/image/pixels.ts';
import { seeded } from './random.ts';
import * as is from './distortions.ts';

export interface Channel {
  name: string;
  description: string;
  /** In per cent. Absent where the channel is only reported. */
  named?: number;
  proven?: number;
  distort: is.Distortion;
}

function channel(
  name: string,
  description: string,
  [named, proven]: (number | undefined)[],
  distort: is.Distortion,
): Channel {
  return { name, description, named, proven, distort };
}

const messenger = is.jpeg(1600, 70);
const feed = is.jpeg(1080, 75);
const timeline = is.jpeg(680, 80);

// prettier-ignore
export const CHANNELS: readonly Channel[] = [
  channel('clean', 'the sealed file', [98, 99], is.inTurn()),
  channel('messenger', '1600 px, JPEG 70', [98, 95], messenger),
  channel('feed', '1080 px, JPEG 75', [98, 95], feed),
  channel('timeline', '680 px, JPEG 80', [98, 95], timeline),
  channel('webp', '1000 px, WebP 75', [98, 95], is.webp(1000, 75)),
  channel('repost', 'messenger, feed, then timeline', [98, 90], is.inTurn(messenger, feed, timeline)),
  channel('jpeg-50', 'JPEG 50', [98, 90], is.jpeg(is.FULL_SIZE, 50)),
  channel('thumbnail', '480 px, JPEG 75', [98, 90], is.jpeg(480, 75)),
  channel('upscale-1.5', 'bicubic', [98, 99], is.enlarged(1.5, 'cubic')),
  channel('upscale-2', 'bicubic', [98, 99], is.enlarged(2, 'cubic')),
  channel('blur', 'Gaussian, sigma 0.7', [98, 90], is.blurred(0.7)),
  channel('noise-0.02', 'Gaussian, of full range', [98], is.noisy(0.02)),
  channel('noise-0.05', 'Gaussian, of full range', [], is.noisy(0.05)),
  channel('brightness-0.6', 'all values scaled', [98], is.brightness(0.6)),
  channel('brightness-1.1', 'all values scaled', [96], is.brightness(1.1)),
  channel('brightness-0.2', 'all values scaled', [], is.brightness(0.2)),
  channel('brightness-1.2', 'all values scaled', [], is.brightness(1.2)),
  channel('contrast-0.6', 'about the mean', [98], is.contrast(0.6)),
  channel('contrast-1.1', 'about the mean', [98], is.contrast(1.1)),
  channel('contrast-0.1', 'about the mean', [], is.contrast(0.1)),
  channel('contrast-1.5', 'about the mean', [], is.contrast(1.5)),
  channel('mirror', 'left to right', [98, 99], is.filtered((image) => image.flop())),
  channel('turn-90', 'clockwise', [98, 99], is.filtered((image) => image.rotate(90))),
  channel('turn-180', 'clockwise', [98, 99], is.filtered((image) => image.rotate(180))),
  channel('turn-270', 'clockwise', [98, 99], is.filtered((image) => image.rotate(270))),
  channel('screenshot', '900 px, uneven plain margins', [98, 80], is.screenshot('linear')),
  channel('crop-5', '5% of the area, random sides', [98], is.cropped(0.05)),
  channel('crop-25', '25% of the area, random sides', [], is.cropped(0.25)),
];

const mozjpeg = { mozjpeg: true, optimiseCoding: true };

/** Other resamplers and encoder settings, and channels in combination. None has a target. */
// prettier-ignore
export const VARIANTS: readonly Channel[] = [
  channel('feed-mozjpeg', '1080 px Mitchell, mozjpeg 75', [], is.jpeg(1080, 75, 'mitchell', mozjpeg)),
  channel('timeline-bilinear', '680 px bilinear, JPEG 80', [], is.jpeg(680, 80, 'linear')),
  channel('timeline-nearest', '680 px nearest neighbour, JPEG 80', [], is.jpeg(680, 80, 'nearest')),
  channel('webp-bicubic', '1000 px bicubic, WebP 75, photo preset', [], is.webp(1000, 75, 'cubic', { preset: 'photo', effort: 2 })),
  channel('mozjpeg-50', 'mozjpeg 50', [], is.jpeg(is.FULL_SIZE, 50, undefined, mozjpeg)),
  channel('thumbnail-mitchell', '480 px Mitchell, mozjpeg 75', [], is.jpeg(480, 75, 'mitchell', mozjpeg)),
  channel('upscale-bilinear', 'x1.5 bilinear', [], is.enlarged(1.5, 'linear')),
  channel('contrast-css', 'x0.6 about mid-grey, then feed', [], is.inTurn(is.contrast(0.6, 127.5), feed)),
  channel('sharpened', 'unsharp mask, then feed', [], is.inTurn(is.filtered((image) => image.sharpen({ sigma: 1 })), feed)),
  channel('screenshot-feed', 'Lanczos screenshot, then feed', [], is.inTurn(is.screenshot('lanczos3'), feed)),
  channel('crop-5-feed', 'crop-5, then feed', [], is.inTurn(is.cropped(0.05), feed)),
];

/** Sends a picture through a channel. The same `seed`, such as the picture's name, gives the same copy. */
export function through(name: string, pixels: Pixels, seed: string): Promise<Pixels> {
  const found = [...CHANNELS, ...VARIANTS].find((candidate) => candidate.name === name);
  if (!found) throw new Error(`There is no channel named ${name}.`);
  return found.distort(pixels, seeded(name, seed));
}
