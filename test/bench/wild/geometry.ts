/** The channels in which a seal must first be found: in a page, in what a crop left, or at an angle. */
import type { Sharing, WildChannel } from './channel.ts';
import { avif, cutTo, narrow, photographed, shrunkInLinearLight, straightened, tilted } from './cuts.ts';
import { collage, desktop, memeBar, phone, story, tenth, type Design } from './pages.ts';

function on(design: Design): Sharing {
  return async (pixels, random, other) => (await design(pixels, random, other)).pixels;
}

function ifLandscape(share: Sharing): Sharing {
  return async (pixels, random, other) => (pixels.width > pixels.height ? share(pixels, random, other) : undefined);
}

// prettier-ignore
export const GEOMETRY: readonly WildChannel[] = [
  { name: 'phone', description: 'a 1170x2532 screenshot of a post', must: 90, aim: 99, distort: on(phone()) },
  { name: 'desktop', description: '1920x1080, with the picture 500 to 700 px wide', must: 85, aim: 95, distort: on(desktop) },
  { name: 'story', description: 'on a blurred 1080x1920 copy of itself, under text', must: 85, aim: 95, distort: on(story) },
  { name: 'collage', description: 'edge to edge with another photo', must: 85, aim: 95, distort: on(collage) },
  { name: 'meme-bar', description: 'a bar with text above or below', must: 95, aim: 99, distort: on(memeBar) },
  { name: 'reshaped', description: 'cut to 1:1, 16:9 or 1.91:1, with 45% or more left', must: 90, aim: 99, distort: cutTo([1, 16 / 9, 1.91]) },
  { name: 'portrait', description: 'a landscape cut to 4:5, with 45% or more left', must: 85, distort: ifLandscape(cutTo([4 / 5])) },
  { name: 'straightened', description: 'turned by 1 to 10 degrees and cut to a rectangle', must: 85, distort: straightened(1, 10) },
  { name: 'small', description: '320 px wide', must: 85, aim: 95, distort: narrow },
  { name: 'avif', description: '1080 px, AVIF 50', must: 85, aim: 95, distort: avif },
  { name: 'linear-light', description: 'shrunk to 60% in linear light', must: 85, aim: 95, distort: shrunkInLinearLight },
  { name: 'tenth', description: 'a tenth of the area, on another photo', distort: on(tenth) },
  { name: 'phone-square', description: 'a phone screenshot of a feed that crops to 1:1', distort: on(phone(1)) },
  { name: 'portrait-9:16', description: 'a landscape cut to 9:16, whatever is left', distort: ifLandscape(cutTo([9 / 16], 0)) },
  { name: 'any-angle', description: 'turned by any angle, with plain corners', distort: tilted },
  { name: 'photographed', description: 'a screen at a slant, with blur, a tone curve and noise', aim: 50, distort: photographed },
];
