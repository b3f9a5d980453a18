/** Transparent pictures, and what a platform or a forger puts where they were transparent. */
import sharp from 'sharp';
import type { Pixels } from '../../../src/image/pixels.ts';
import { edit, type EditKind } from '../edits.ts';
import type { Random } from '../random.ts';
import { cut, pasted, pixelsOf, imageOf, type Box } from '../raster.ts';
import { masked } from './adjust.ts';

export const BACKGROUNDS = ['#000000', '#15202b', '#808080', '#f0f2f5', '#e0245e', '#1d9bf0'];

export function asPng({ width, height, data }: Pixels): Promise<Buffer> {
  return sharp(data, { raw: { width, height, channels: 4 } })
    .png({ compressionLevel: 1 })
    .toBuffer();
}

/** Cut square, with a round mask. */
export async function roundAvatar(pixels: Pixels): Promise<Pixels> {
  const side = Math.min(pixels.width, pixels.height);
  return masked(await pixelsOf(imageOf(pixels).resize(side, side)), side / 2);
}

/** In the top left corner of a round avatar, and clear of its circle. */
function cornerBox({ width }: Pixels): Box {
  const [inset, side] = [0.01, 0.125].map((share) => Math.round(share * width));
  return { left: inset, top: inset, width: side, height: side };
}

/** Fills most of one corner of a flattened round avatar with letters or with a piece of `donor`. */
export async function withCornerContent(
  avatar: Pixels,
  kind: EditKind,
  random: Random,
  donor: Pixels,
): Promise<Pixels> {
  const box = cornerBox(avatar);
  const { pixels } = await edit(kind, await cut(avatar, box), kind === 'text' ? 0.33 : 0.9, random, donor);
  return pasted(avatar, pixels, box);
}
