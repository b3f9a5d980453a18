/** Hard cases for a seal, drawn from the public-domain fixtures: they leave no room above white or below black. */
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import sharp, { type Sharp } from 'sharp';
import { packagePath } from '../../src/node/package.ts';
import type { Photo } from './part.ts';
import { seeded } from './random.ts';

const SIZE = { width: 1200, height: 800 };

function fixture(name: string): Sharp {
  return sharp(packagePath('test/fixtures/photos', `${name}.jpg`));
}

function drawn(shapes: string): Sharp {
  const size = `width="${SIZE.width}" height="${SIZE.height}"`;
  return sharp(Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${size}>${shapes}</svg>`)).removeAlpha();
}

function sky(top: string, bottom: string): string {
  const stops = `<stop stop-color="${top}"/><stop offset="1" stop-color="${bottom}"/>`;
  return `<linearGradient id="sky" x2="0" y2="1">${stops}</linearGradient><rect width="100%" height="100%" fill="url(#sky)"/>`;
}

function stars(): string {
  const random = seeded('stars');
  const star = (): string =>
    `<circle cx="${random() * SIZE.width}" cy="${random() * SIZE.height}" r="${0.4 + random()}" fill="white" opacity="${random()}"/>`;
  return Array.from({ length: 400 }, star).join('');
}

function onPlain(name: string, background: string): Sharp {
  return fixture(name).resize(500, 400).extend({ left: 420, right: 280, top: 180, bottom: 220, background });
}

const CASES: Record<string, () => Sharp> = {
  'all-white': () => drawn(sky('white', 'white')),
  'all-black': () => drawn(sky('black', 'black')),
  'on-white': () => onPlain('coffee', 'white'),
  'on-black': () => onPlain('cat', 'black'),
  'night-sky': () => drawn(sky('#000000', '#080c1c') + stars()),
  'clear-sky': () => drawn(sky('#3d78c8', '#c4dcf2')),
  'blown-highlights': () => fixture('astronaut').linear(1.8, 0),
  'crushed-shadows': () => fixture('rocket').linear(1.5, -110),
};

export async function syntheticPhotos(work: string): Promise<Photo[]> {
  await mkdir(join(work, 'synthetic'), { recursive: true });
  return Promise.all(
    Object.entries(CASES).map(async ([title, draw]) => {
      const name = `synthetic/${title}.png`;
      const path = join(work, name);
      if (!existsSync(path)) await draw().toFile(path);
      return { name, path, group: 'synthetic' as const };
    }),
  );
}
