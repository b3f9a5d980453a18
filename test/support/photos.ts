/** The public-domain photos in test/fixtures/photos. `cameraman` is grey and `galaxies` is dark. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Pixels } from '../../src/image/pixels.ts';
import { nodeCodec } from '../../src/node/codec.ts';

export const PHOTOS = ['astronaut', 'cat', 'coffee', 'rocket', 'cameraman', 'galaxies'] as const;
export type PhotoName = (typeof PHOTOS)[number];

export function photoPath(name: PhotoName): string {
  return fileURLToPath(new URL(`../fixtures/photos/${name}.jpg`, import.meta.url));
}

export function readPhoto(name: PhotoName): Uint8Array {
  return readFileSync(photoPath(name));
}

export async function photoPixels(name: PhotoName): Promise<Pixels> {
  return (await nodeCodec.decode(readPhoto(name))).pixels;
}
