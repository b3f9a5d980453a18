/** What people do to a whole picture before they share it: curves, colour filters, sharpening and round corners. */
import sharp from 'sharp';
import type { Pixels } from '../../../src/image/pixels.ts';
import { filtered, type Distortion } from '../distortions.ts';
import { imageOf, lumaAt, mapColours, pixelsOf, shrunk, throughFile } from '../raster.ts';

export type Colour = readonly [number, number, number];

export function gamma(exponent: number): Distortion {
  return async (pixels) => mapColours(pixels, (value) => 255 * (value / 255) ** exponent);
}

/** More contrast in the middle and less at both ends. */
export function sCurve(amount: number): Distortion {
  return async (pixels) =>
    mapColours(pixels, (value) => value - (amount * 255 * Math.sin((2 * Math.PI * value) / 255)) / (2 * Math.PI));
}

/** Stretches each channel, or all alike, until `clipped` of the values lie at black and as many at white. */
export function autoLevels(perChannel: boolean, clipped = 0.01): Distortion {
  return async (pixels) => {
    const count = pixels.width * pixels.height;
    const ends = [0, 1, 2].map((channel) => {
      const values = new Uint8Array(count).map((_, at) =>
        perChannel ? pixels.data[4 * at + channel] : lumaAt(pixels, at),
      );
      values.sort();
      return [values[Math.floor(clipped * count)], values[Math.ceil((1 - clipped) * count) - 1]];
    });
    return mapColours(pixels, (value, at) => {
      const [low, high] = ends[at % 4];
      return (255 * (value - low)) / Math.max(1, high - low);
    });
  };
}

/** Scales each channel, then the saturation: in CIE LCh as libvips does, or about the luma as CSS and Pillow do. */
export function tinted(gains: Colour, saturation: number, space: 'lch' | 'luma'): Distortion {
  return async (pixels) => {
    const tint = mapColours(pixels, (value, at) => value * gains[at % 4]);
    if (space === 'lch') return pixelsOf(imageOf(tint).modulate({ saturation }));
    return mapColours(tint, (value, at) => saturation * value + (1 - saturation) * lumaAt(tint, at >> 2));
  };
}

/** By these shares of red, green and blue, or else by luminance in linear light. */
export function blackAndWhite(mix?: Colour): Distortion {
  if (mix) return filtered((image) => image.recomb([[...mix], [...mix], [...mix]]));
  return (pixels) => throughFile(imageOf(pixels).greyscale().png({ compressionLevel: 0 }));
}

/** The matrix of CSS's `sepia(1)`. */
export const sepia: Distortion = filtered((image) =>
  image.recomb([
    [0.393, 0.769, 0.189],
    [0.349, 0.686, 0.168],
    [0.272, 0.534, 0.131],
  ]),
);

/** Shrinks, then adds `amount` of the difference from a Gaussian blur. */
export function unsharpMask(longSide: number, sigma: number, amount: number): Distortion {
  return async (pixels) => {
    const small = await pixelsOf(shrunk(pixels, longSide));
    const soft = await pixelsOf(imageOf(small).blur({ sigma, precision: 'float', minAmplitude: 0.01 }));
    return mapColours(small, (value, at) => value + amount * (value - soft.data[at]));
  };
}

/** Makes the corners transparent. `radius` is in pixels, and half the side gives a round mask. */
export async function masked(pixels: Pixels, radius: number, feather = 0): Promise<Pixels> {
  const { width, height } = pixels;
  const data = pixels.data.slice();
  for (let at = 0; at < width * height; at++) {
    const across = Math.abs((at % width) + 0.5 - width / 2) - (width / 2 - radius);
    const down = Math.abs(Math.floor(at / width) + 0.5 - height / 2) - (height / 2 - radius);
    const inside = radius - Math.hypot(Math.max(0, across), Math.max(0, down));
    data[4 * at + 3] = 255 * ((inside + 0.5) / (1 + feather));
  }
  return { width, height, data };
}

export function flattened({ width, height, data }: Pixels, background: string): Promise<Pixels> {
  return pixelsOf(sharp(data, { raw: { width, height, channels: 4 } }).flatten({ background }));
}

/** `radius` is a share of the width. */
export function roundCorners(radius: number, background: string): Distortion {
  return async (pixels) => flattened(await masked(pixels, radius * pixels.width), background);
}

/** To a press profile and back, as when a copy was saved for print. */
export const throughCmyk: Distortion = (pixels) =>
  throughFile(imageOf(pixels).withIccProfile('cmyk').jpeg({ quality: 92 }));
