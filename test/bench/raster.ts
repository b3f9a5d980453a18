/** Passes pixels to and from sharp, whose resamplers and encoders share no code with the product's stages. */
import sharp, { type KernelEnum, type Sharp } from 'sharp';
import type { Pixels } from '../../src/image/pixels.ts';

/** In pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export type Kernel = keyof KernelEnum;

/** Flattened on white, as platforms do. */
export function imageOf({ width, height, data }: Pixels): Sharp {
  return sharp(data, { raw: { width, height, channels: 4 } }).flatten({ background: 'white' });
}

export async function pixelsOf(image: Sharp): Promise<Pixels> {
  const { data, info } = await image.toColourspace('srgb').ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return {
    width: info.width,
    height: info.height,
    data: new Uint8ClampedArray(data.buffer, data.byteOffset, data.length),
  };
}

/** Encodes and decodes again. */
export async function throughFile(image: Sharp): Promise<Pixels> {
  return pixelsOf(sharp(await image.toBuffer()));
}

/** Never enlarged. */
export function shrunk(pixels: Pixels, longSide: number, kernel: Kernel = 'lanczos3'): Sharp {
  return imageOf(pixels).resize(longSide, longSide, { fit: 'inside', withoutEnlargement: true, kernel });
}

export function resized(pixels: Pixels, width: number, height: number, kernel: Kernel = 'lanczos3'): Promise<Pixels> {
  return pixelsOf(imageOf(pixels).resize(Math.round(width), Math.round(height), { fit: 'fill', kernel }));
}

export function cut(pixels: Pixels, box: Box): Promise<Pixels> {
  return pixelsOf(imageOf(pixels).extract(box));
}

/** A copy of `pixels` with `patch` laid over it. */
export function pasted(pixels: Pixels, patch: Pixels, { left, top }: Pick<Box, 'left' | 'top'>): Pixels {
  const data = pixels.data.slice();
  for (let y = 0; y < patch.height; y++) {
    data.set(
      patch.data.subarray(y * patch.width * 4, (y + 1) * patch.width * 4),
      ((top + y) * pixels.width + left) * 4,
    );
  }
  return { ...pixels, data };
}

/** A copy with every red, green and blue value mapped, rounded and clipped. */
export function mapColours(pixels: Pixels, map: (value: number, at: number) => number): Pixels {
  const data = pixels.data.slice();
  for (let at = 0; at < data.length; at += 4) {
    for (let offset = at; offset < at + 3; offset++) data[offset] = map(data[offset], offset);
  }
  return { ...pixels, data };
}

export function lumaAt({ data }: Pixels, pixel: number): number {
  return 0.299 * data[4 * pixel] + 0.587 * data[4 * pixel + 1] + 0.114 * data[4 * pixel + 2];
}
