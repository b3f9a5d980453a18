/** Unsealed pictures that are full of what the search looks for: rectangles, straight edges and peaks in the spectrum. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { between, normal, pick, type Random } from '../random.ts';
import { cut, imageOf, pixelsOf, shrunk } from '../raster.ts';
import { drawn, paragraph, rectangle, THEMES } from './drawing.ts';
import { collage, desktop, memeBar, phone, story } from './pages.ts';

export type Lookalike = (photo: Pixels, random: Random, other: Pixels) => Promise<Pixels>;

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: Math.round(count) }, (_, index) => make(index));
}

function colour(random: Random): string {
  return `hsl(${Math.floor(360 * random())},${Math.floor(between(random, 30, 90))}%,${Math.floor(between(random, 30, 70))}%)`;
}

/** As a platform passes it on, at 1000 px at most. */
const screenshot: Lookalike = async (photo, random, other) => {
  const design = pick(random, [phone(), phone(1), desktop, story, collage, memeBar]);
  return pixelsOf(shrunk((await design(photo, random, other)).pixels, 1000));
};

/** Bars, lines, dots or a heat map, on a grid with labels. */
const chart: Lookalike = (_, random) => {
  const [width, height] = [between(random, 480, 800), between(random, 360, 560)].map(Math.round);
  const { card, ink, line } = pick(random, THEMES);
  const [columns, rows] = [between(random, 8, 70), between(random, 6, 70)].map(Math.round);
  const [across, down] = [(width - 100) / columns, (height - 100) / rows];
  const cell = (column: number, row: number, wide = 1, high = 1): Parameters<typeof rectangle>[0] => ({
    left: 70 + column * across,
    top: 60 + row * down,
    width: wide * across,
    height: high * down,
  });
  const point = (column: number): number[] => [70 + column * across, 60 + random() * rows * down];
  const fill = colour(random);
  const marks = pick(random, [
    () => times(columns, (column) => ((top) => rectangle(cell(column, top, 0.7, rows - top), fill))(random() * rows)),
    () =>
      times(3, () => `<polyline fill="none" stroke="${colour(random)}" points="${times(columns, point).join(' ')}"/>`),
    () =>
      times(300, () =>
        ((at) => `<circle cx="${at[0]}" cy="${at[1]}" r="3" fill="${fill}"/>`)(point(random() * columns)),
      ),
    () =>
      times(columns * rows, (at) =>
        rectangle(cell(at % columns, Math.floor(at / columns)), fill, `opacity="${random()}"`),
      ),
  ]);
  return drawn(width, height, card, [
    ...times(columns + 1, (column) => rectangle({ ...cell(column, 0, 0, rows), width: 1 }, line)),
    ...times(rows + 1, (row) => rectangle({ ...cell(0, row, columns, 0), height: 1 }, line)),
    ...marks(),
    paragraph(random, { left: 70, top: 14, width: width - 100, height: 30 }, 20, ink),
    paragraph(random, { left: 6, top: 60, width: 80, height: height - 100 }, 11, ink),
  ]);
};

/** Waves with the template's range of frequencies, a halftone screen, a weave or noise, over grey or the photo. */
const texture: Lookalike = async (photo, random) => {
  const [width, height] = [between(random, 320, 560), between(random, 320, 560)].map(Math.round);
  const wave = (): ((x: number, y: number) => number) => {
    const [across, down, phase] = [between(random, 15, 75) / width, between(random, -75, 75) / height, random()];
    return (x, y) => Math.cos(2 * Math.PI * (x * across + y * down + phase));
  };
  const waves = times(6, wave);
  const pattern = pick(random, [
    (x: number, y: number) => waves.reduce((sum, at) => sum + at(x, y), 0) / 2,
    (x: number, y: number) => Math.sign(waves[0](x, y) + waves[1](x, y)),
    (x: number, y: number) => Math.sign(waves[0](x, y)) * Math.sign(waves[0](width - x, y)),
    () => normal(random),
  ]);
  const ground = await pixelsOf(
    imageOf(photo)
      .resize(width, height, { fit: 'cover' })
      .linear(pick(random, [0, 0.6]), 70),
  );
  const depth = 2 ** between(random, 0, 5.5);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const change = depth * pattern(pixel % width, Math.floor(pixel / width));
    for (let at = 4 * pixel; at < 4 * pixel + 3; at++) ground.data[at] += change;
  }
  return ground;
};

/** A patch of the photo, repeated: its spectrum is nothing but peaks on a lattice. */
const wallpaper: Lookalike = async (photo, random) => {
  const [width, height] = [between(random, 8, 120), between(random, 8, 120)].map(Math.round);
  const [left, top] = [photo.width - width, photo.height - height].map((room) => Math.floor(random() * room));
  const patch = imageOf(await cut(photo, { left, top, width, height }));
  return pixelsOf(
    patch.extend({ right: 560 - width, bottom: 420 - height, extendWith: pick(random, ['repeat', 'mirror']) }),
  );
};

export const LOOKALIKES: Record<string, Lookalike> = { screenshot, chart, texture, wallpaper };
