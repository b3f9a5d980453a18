/** The honest things that happen to a picture on its way to a reader. channels.ts gives them their settings. */
import type { JpegOptions, Sharp, WebpOptions } from 'sharp';
import type { Pixels } from '../../src/image/pixels.ts';
import { between, normal, pick, type Random } from './random.ts';
import { cut, imageOf, lumaAt, mapColours, pixelsOf, resized, shrunk, throughFile, type Kernel } from './raster.ts';

export type Distortion = (pixels: Pixels, random: Random) => Promise<Pixels>;

/** Larger than any picture. */
export const FULL_SIZE = 100_000;

export function inTurn(...steps: Distortion[]): Distortion {
  return async (pixels, random) => {
    for (const step of steps) pixels = await step(pixels, random);
    return pixels;
  };
}

export function jpeg(longSide: number, quality: number, kernel?: Kernel, options?: JpegOptions): Distortion {
  const settings = { quality, chromaSubsampling: '4:2:0', optimiseCoding: false, ...options };
  return (pixels) => throughFile(shrunk(pixels, longSide, kernel).jpeg(settings));
}

export function webp(longSide: number, quality: number, kernel?: Kernel, options?: WebpOptions): Distortion {
  return (pixels) => throughFile(shrunk(pixels, longSide, kernel).webp({ quality, ...options }));
}

export function filtered(filter: (image: Sharp) => Sharp): Distortion {
  return (pixels) => pixelsOf(filter(imageOf(pixels)));
}

export function enlarged(factor: number, kernel: Kernel): Distortion {
  return (pixels) => resized(pixels, pixels.width * factor, pixels.height * factor, kernel);
}

/** sharp's default would cut a narrow Gaussian off at three taps. */
export function blurred(sigma: number): Distortion {
  return filtered((image) => image.blur({ sigma, precision: 'float', minAmplitude: 0.005 }));
}

/** Gaussian and independent in every channel, with `sigma` in shares of the full range. */
export function noisy(sigma: number): Distortion {
  return async (pixels, random) => {
    const draws = Float32Array.from({ length: 1 << 14 }, () => 255 * sigma * normal(random));
    return mapColours(pixels, (value) => value + draws[Math.floor(random() * draws.length)]);
  };
}

export function brightness(factor: number): Distortion {
  return async (pixels) => mapColours(pixels, (value) => value * factor);
}

/** About the mean luma, as Pillow and torchvision do, or about a given level, as CSS does with mid-grey. */
export function contrast(factor: number, about?: number): Distortion {
  return async (pixels) => {
    const count = pixels.width * pixels.height;
    let sum = 0;
    for (let pixel = 0; pixel < count; pixel++) sum += lumaAt(pixels, pixel);
    const pivot = about ?? sum / count;
    return mapColours(pixels, (value) => pivot + (value - pivot) * factor);
  };
}

/** Shown with a long side of 900 px at most, with 8 to 160 px of a light or dark page on each side. */
export function screenshot(kernel: Kernel): Distortion {
  return (pixels, random) => {
    const [left, top, right, bottom] = Array.from({ length: 4 }, () => Math.round(between(random, 8, 160)));
    const background = pick(random, ['#ffffff', '#f0f2f5', '#15202b', '#000000']);
    return pixelsOf(shrunk(pixels, 900, kernel).extend({ left, top, right, bottom, background }));
  };
}

/** Takes a share of the area from a random choice of the four sides, in random amounts. */
export function cropped(share: number): Distortion {
  return (pixels, random) => {
    const sides = 1 + Math.floor(random() * 15);
    const [left, right, top, bottom] = [1, 2, 4, 8].map((side) => (sides & side ? between(random, 0.1, 1) : 0));
    const across = (left + right) / (left + right + top + bottom);
    const width = Math.round(pixels.width * (1 - share) ** across);
    const height = Math.round(pixels.height * (1 - share) ** (1 - across));
    return cut(pixels, {
      left: Math.round(((pixels.width - width) * left) / (left + right || 1)),
      top: Math.round(((pixels.height - height) * top) / (top + bottom || 1)),
      width,
      height,
    });
  };
}
