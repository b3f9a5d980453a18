/** Lists a folder of photos, and reads them and their sealed files. */
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import type { Pixels } from '../../src/image/pixels.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import type { Photo, Setting } from './part.ts';
import { pixelsOf, shrunk } from './raster.ts';

/** With a `limit`, that many pictures evenly spread over the folder. */
export async function listPhotos(folder: string, limit = Infinity): Promise<Photo[]> {
  const files = await readdir(folder, { recursive: true });
  const names = files.filter((file) => /\.(jpe?g|png|webp|avif)$/i.test(file)).map((file) => file.replaceAll(sep, '/'));
  const count = Math.min(limit, names.sort().length);
  return Array.from({ length: count }, (_, index) => {
    const name = names[Math.floor((index * names.length) / count)];
    return { name, path: resolve(folder, name), group: name.startsWith('graphics/') ? 'graphics' : 'photos' };
  });
}

export function workPath({ work }: Setting, folder: string, name: string): string {
  return join(work, folder, encodeURIComponent(name));
}

export async function readOriginal({ path }: Photo): Promise<Pixels> {
  return (await nodeCodec.decode(await readFile(path))).pixels;
}

/** `undefined` if the sealer refused the photo. */
export async function readSealed(photo: Photo, setting: Setting): Promise<Pixels | undefined> {
  const path = workPath(setting, 'sealed', photo.name);
  return existsSync(path) ? readOriginal({ ...photo, path }) : undefined;
}

/** Forgeries are made on copies this long: seal and outline are read at a fixed, smaller size in any case. */
const SMALL_COPY = 512;
const MIN_SIDE = 256;

export function smallCopy(pixels: Pixels): Promise<Pixels> {
  const elongation = Math.max(pixels.width / pixels.height, pixels.height / pixels.width);
  return pixelsOf(shrunk(pixels, Math.max(SMALL_COPY, Math.ceil(MIN_SIDE * elongation))));
}

const smallCopies = new Map<string, Pixels>();

export async function readSmall(photo: Photo): Promise<Pixels> {
  const copy = smallCopies.get(photo.path) ?? (await smallCopy(await readOriginal(photo)));
  smallCopies.set(photo.path, copy);
  return copy;
}
