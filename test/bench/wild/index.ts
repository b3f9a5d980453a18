/** Copies as people really share them. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { FULL_SIZE, jpeg } from '../distortions.ts';
import { seeded } from '../random.ts';
import type { WildChannel } from './channel.ts';
import { ADJUSTED } from './filters.ts';
import { GEOMETRY } from './geometry.ts';

export const WILD: readonly WildChannel[] = [...GEOMETRY, ...ADJUSTED];

export const posted = jpeg(FULL_SIZE, 80);

/** Shares a picture through a channel and then JPEG 80. The same `seed` gives the same copy. */
export async function shared(name: string, pixels: Pixels, other: Pixels, seed: string): Promise<Pixels | undefined> {
  const channel = WILD.find((candidate) => candidate.name === name);
  if (!channel) throw new Error(`There is no channel named ${name}.`);
  const random = seeded(name, seed);
  const copy = await channel.distort(pixels, random, other);
  return copy && posted(copy, random);
}
