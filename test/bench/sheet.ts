/** Contact sheets, for what has to be judged by eye. */
import sharp, { type Sharp } from 'sharp';
import type { Pixels } from '../../src/image/pixels.ts';
import { cut } from './raster.ts';

const CROP = { width: 384, height: 256 };
const GAP = 6;

/** At 100%, moved as far as needed to lie inside the picture. */
export function cropAround(pixels: Pixels, x: number, y: number): Promise<Pixels> {
  const [width, height] = [Math.min(CROP.width, pixels.width), Math.min(CROP.height, pixels.height)];
  const left = Math.round(Math.max(0, Math.min(pixels.width - width, x - width / 2)));
  const top = Math.round(Math.max(0, Math.min(pixels.height - height, y - height / 2)));
  return cut(pixels, { left, top, width, height });
}

export function sheetOf(pictures: Pixels[], columns: number): Sharp {
  const across = GAP + Math.max(...pictures.map(({ width }) => width));
  const down = GAP + Math.max(...pictures.map(({ height }) => height));
  const size = { width: columns * across - GAP, height: Math.ceil(pictures.length / columns) * down - GAP };
  return sharp({ create: { ...size, channels: 3, background: 'white' } }).composite(
    pictures.map(({ width, height, data }, index) => ({
      input: Buffer.from(data),
      raw: { width, height, channels: 4 },
      left: (index % columns) * across,
      top: Math.floor(index / columns) * down,
    })),
  );
}
