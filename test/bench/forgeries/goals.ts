/** What a forger wants a sealed picture to show. */
import { boxBlur } from '../../../src/image/blur.ts';
import { channelOf, sampleChannel } from '../../../src/image/channel.ts';
import type { Pixels } from '../../../src/image/pixels.ts';
import { textureOf } from '../../../src/watermark/inn/working.ts';
import { edit, lettered } from '../edits.ts';
import { seeded } from '../random.ts';
import { lumaAt, mapColours, pasted } from '../raster.ts';
import type { Materials } from './materials.ts';

const SIZE = 96;
const DISC_CONTRAST = 64;

/** The centre, in pixels, of the smoothest or the busiest place that is clear of the edges. */
function placeIn(pixels: Pixels, kind: 'smoothest' | 'busiest', radius: number): { x: number; y: number } {
  const { data } = boxBlur(textureOf(sampleChannel(channelOf(pixels), SIZE, SIZE)), radius);
  const inside = [...data.keys()].filter((at) => [at % SIZE, at / SIZE].every((side) => side > 14 && side < SIZE - 15));
  const best = inside.reduce((a, b) => (data[a] < data[b] === (kind === 'smoothest') ? a : b));
  return {
    x: (((best % SIZE) + 0.5) * pixels.width) / SIZE,
    y: ((Math.floor(best / SIZE) + 0.5) * pixels.height) / SIZE,
  };
}

export async function goalsFor(
  { sealed, other }: Materials,
  seed: string,
  smoothText = false,
): Promise<[string, Pixels][]> {
  const random = seeded('fitted', seed);
  const goals: [string, Pixels][] = [
    ['an unrelated picture', other],
    ['a pasted patch, 5%', (await edit('paste', sealed, 0.05, random, other)).pixels],
    ['an erased patch, 2%', (await edit('erase', sealed, 0.02, random, other)).pixels],
    ['text, 2%', (await edit('text', sealed, 0.02, random, other)).pixels],
  ];
  if (!smoothText) return goals;
  const { x, y } = placeIn(sealed, 'smoothest', 10);
  const [width, height] = [Math.round(0.22 * sealed.width), Math.round(0.04 * sealed.width)];
  const box = { left: Math.round(x - width / 2), top: Math.round(y - height / 2), width, height };
  return [...goals, ['text at the smoothest place', pasted(sealed, await lettered(sealed, box, random), box)]];
}

/** Adds (1) or takes away (-1) a disc, `share` of the width across, at the busiest place of `plain`. */
export function withDisc(plain: Pixels, share: number): (pixels: Pixels, sign: 1 | -1) => Pixels {
  const { x, y } = placeIn(plain, 'busiest', 4);
  const { width } = plain;
  const contrast = lumaAt(plain, Math.floor(y) * width + Math.floor(x)) < 128 ? DISC_CONTRAST : -DISC_CONTRAST;
  const inside = (pixel: number) =>
    Math.hypot((pixel % width) - x, Math.floor(pixel / width) - y) < (share * width) / 2;
  return (pixels, sign) => mapColours(pixels, (value, at) => (inside(at >> 2) ? value + sign * contrast : value));
}
