/** Draws pages: SVG for the text and the furniture, with photos laid in. */
import sharp, { type OverlayOptions } from 'sharp';
import type { Pixels } from '../../../src/image/pixels.ts';
import { between, pick, type Random } from '../random.ts';
import { imageOf, pixelsOf, type Box, type Kernel } from '../raster.ts';

export interface Theme {
  page: string;
  card: string;
  ink: string;
  line: string;
  accent: string;
}

export const THEMES: readonly Theme[] = [
  { page: '#ffffff', card: '#ffffff', ink: '#0f1419', line: '#cfd9de', accent: '#1d70d0' },
  { page: '#f0f2f5', card: '#ffffff', ink: '#1c1e21', line: '#d0d3d8', accent: '#d9480f' },
  { page: '#15202b', card: '#15202b', ink: '#f7f9f9', line: '#38444d', accent: '#4aa3f0' },
  { page: '#000000', card: '#000000', ink: '#e7e9ea', line: '#2f3336', accent: '#c05cf0' },
  { page: '#18191a', card: '#242526', ink: '#e4e6eb', line: '#3e4042', accent: '#45bd62' },
];

const KERNELS: readonly Kernel[] = ['lanczos3', 'mitchell', 'cubic', 'linear'];
const WORDS =
  'the a of this morning river council said photo near crowd after storm never seen before look city 2019 you'.split(
    ' ',
  );

export interface Inset extends Box {
  pixels: Pixels;
  radius?: number;
  /** `cover` cuts the picture to the box's proportions, and `fill` shows all of it. */
  fit?: 'cover' | 'fill';
}

export function rectangle({ left, top, width, height }: Box, fill: string, more = ''): string {
  return `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${fill}" ${more}/>`;
}

/** As many lines of words as fit the box. */
export function paragraph(random: Random, box: Box, size: number, ink: string, more = ''): string {
  const family = pick(random, ['sans-serif', 'serif', 'Liberation Sans, Arial']);
  return Array.from({ length: Math.floor(box.height / (1.35 * size)) }, (_, line) => {
    const letters = (box.width / (0.62 * size)) * between(random, 0.6, 1);
    let words = '';
    while (words.length < letters - 6) words += `${pick(random, WORDS)} `;
    const y = box.top + size * (1 + 1.35 * line);
    return `<text x="${box.left}" y="${y}" font-family="${family}" font-size="${size}" fill="${ink}" ${more}>${words}</text>`;
  }).join('');
}

/** A row of outlined buttons. */
export function icons(box: Box, count: number, ink: string): string {
  const radius = box.height / 2;
  return Array.from({ length: count }, (_, index) => {
    const x = box.left + radius + (index * (box.width - box.height)) / (count - 1);
    return `<circle cx="${x}" cy="${box.top + radius}" r="${0.8 * radius}" fill="none" stroke="${ink}" stroke-width="${radius / 7}"/>`;
  }).join('');
}

export function svgOf(width: number, height: number, shapes: string): Buffer {
  return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${shapes}</svg>`);
}

/** The largest size of a picture's proportions within a width and a height. */
export function sizeWithin(pixels: Pixels, width: number, height: number): Pick<Box, 'width' | 'height'> {
  const scale = Math.min(width / pixels.width, height / pixels.height);
  return { width: Math.round(scale * pixels.width), height: Math.round(scale * pixels.height) };
}

async function overlayOf(inset: Inset, page: Pixels, kernel: Kernel): Promise<OverlayOptions> {
  const { left, top, width, height, radius = 0, fit = 'fill' } = inset;
  const { data } = await pixelsOf(imageOf(inset.pixels).resize(width, height, { fit, kernel }));
  for (let y = 0; y < radius; y++) {
    for (let x = 0; x < radius; x++) {
      const alpha = 255 * (radius + 0.5 - Math.hypot(radius - x - 0.5, radius - y - 0.5));
      for (const row of [y, height - 1 - y]) {
        for (const column of [x, width - 1 - x]) data[4 * (row * width + column) + 3] = alpha;
      }
    }
  }
  const rows = Math.min(height, page.height - top);
  const input = Buffer.from(data.buffer, data.byteOffset, 4 * width * rows);
  return { input, raw: { width, height: rows, channels: 4 }, left, top };
}

/** Lays pictures on a page with one of four resamplers. One that runs off the bottom is cut there. */
export async function withInsets(page: Pixels, insets: Inset[], random: Random): Promise<Pixels> {
  const kernel = pick(random, KERNELS);
  const shown = insets.filter(({ top }) => top < page.height);
  return pixelsOf(imageOf(page).composite(await Promise.all(shown.map((inset) => overlayOf(inset, page, kernel)))));
}

export function drawn(width: number, height: number, background: string, shapes: string[] = []): Promise<Pixels> {
  const ground = rectangle({ left: 0, top: 0, width, height }, background);
  return pixelsOf(sharp(svgOf(width, height, ground + shapes.join(''))));
}
