/** Files of which a picture is only a part: screenshots, stories, collages and memes, each in several designs. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { between, pick, type Random } from '../random.ts';
import { imageOf, pixelsOf, resized, type Box } from '../raster.ts';
import { drawn, icons, paragraph, rectangle, sizeWithin, svgOf, THEMES, withInsets, type Inset } from './drawing.ts';

export interface Page {
  pixels: Pixels;
  /** Where the picture lies in it. */
  box: Box;
}

export type Design = (pixels: Pixels, random: Random, other: Pixels) => Promise<Page>;

function whole(random: Random, low: number, high: number): number {
  return Math.round(between(random, low, high));
}

function avatar(pixels: Pixels, left: number, top: number, side: number): Inset {
  return { pixels, left, top, width: side, height: side, radius: side / 2, fit: 'cover' };
}

/** A post from edge to edge, in a card, or indented beside its avatar. With a `shape`, the feed crops the picture. */
export function phone(shape?: number): Design {
  return async (pixels, random, other) => {
    const [width, height] = [1170, 2532];
    const theme = pick(random, THEMES);
    const [left, right, radius] = pick(random, [
      [0, 0, 0],
      [48, 48, 24],
      [36, 36, 36],
      [190, 48, 42],
    ]);
    const room = width - left - right;
    const size = shape ? { width: room, height: Math.round(room / shape) } : sizeWithin(pixels, room, 1450);
    const box = { left, top: whole(random, 430, 720), ...size };
    const below = box.top + box.height;
    const text = { left: Math.max(left, 48), width: room - 96 };
    const page = await drawn(width, height, theme.page, [
      rectangle({ left: 0, top: 170, width, height: below + 40 }, theme.card),
      paragraph(random, { left: 70, top: 40, width: 260, height: 70 }, 46, theme.ink),
      icons({ left: 900, top: 48, width: 210, height: 48 }, 3, theme.ink),
      paragraph(random, { left: 190, top: 215, width: 640, height: 70 }, 46, theme.accent, 'font-weight="bold"'),
      paragraph(random, { ...text, top: 335, height: box.top - 350 }, 45, theme.ink),
      rectangle(
        { left: left - 2, top: box.top - 2, width: size.width + 4, height: size.height + 4 },
        theme.line,
        `rx="${radius}"`,
      ),
      icons({ ...text, top: below + 36, height: 64 }, 5, theme.ink),
      paragraph(random, { ...text, top: below + 125, height: 70 }, 40, theme.ink),
      rectangle({ left: 0, top: below + 210, width, height: 3 }, theme.line),
      paragraph(random, { left: 190, top: below + 250, width: 800, height: 130 }, 45, theme.ink),
    ]);
    const insets: Inset[] = [
      avatar(other, 44, 200, 120),
      { ...box, pixels, radius, fit: shape ? 'cover' : 'fill' },
      avatar(other, 44, below + 240, 120),
      { pixels: other, left, top: below + 400, width: room, height: 1100, radius, fit: 'cover' },
    ];
    return { pixels: await withInsets(page, insets, random), box };
  };
}

/** A column of posts between a menu and a list with small pictures. */
export const desktop: Design = async (pixels, random, other) => {
  const theme = pick(random, THEMES);
  const size = sizeWithin(pixels, whole(random, 500, 700), 860);
  const box = { left: whole(random, 380, 680), top: whole(random, 170, Math.min(420, 1050 - size.height)), ...size };
  const [below, side, radius] = [box.top + box.height, box.left + 760, pick(random, [0, 8, 16])];
  const rows = [150, 330, 510, 690];
  const page = await drawn(1920, 1080, theme.page, [
    rectangle(
      { left: box.left - 20, top: 90, width: box.width + 40, height: 990 },
      theme.card,
      `stroke="${theme.line}"`,
    ),
    rectangle({ left: 0, top: 0, width: 1920, height: 80 }, theme.line),
    rectangle({ left: 200, top: 22, width: 1300, height: 36 }, theme.card, 'rx="18"'),
    paragraph(random, { left: 220, top: 28, width: 600, height: 24 }, 16, theme.ink),
    paragraph(random, { left: 60, top: 130, width: 260, height: 640 }, 22, theme.ink),
    paragraph(random, { left: box.left + 56, top: 100, width: box.width - 60, height: box.top - 108 }, 15, theme.ink),
    icons({ left: box.left, top: below + 12, width: box.width, height: 22 }, 5, theme.ink),
    paragraph(random, { left: box.left, top: below + 50, width: box.width, height: 66 }, 15, theme.ink),
    ...rows.map((top) => paragraph(random, { left: side + 190, top, width: 260, height: 130 }, 15, theme.accent)),
  ]);
  const insets: Inset[] = [
    avatar(other, box.left, 104, 44),
    { ...box, pixels, radius },
    { ...box, pixels: other, top: below + 130, height: 420, radius, fit: 'cover' },
    ...rows.map((top): Inset => ({ pixels: other, left: side, top, width: 170, height: 130, radius, fit: 'cover' })),
  ];
  return { pixels: await withInsets(page, insets, random), box };
};

export const story: Design = async (pixels, random) => {
  const [width, height] = [1080, 1920];
  const size = sizeWithin(pixels, pick(random, [1080, 960, 840]), 1350);
  const box = { left: (width - size.width) >> 1, top: ((height - size.height) >> 1) + whole(random, 0, 120), ...size };
  const small = imageOf(pixels).resize(width / 4, height / 4, { fit: 'cover' });
  const blurred = await pixelsOf(small.blur(between(random, 4, 12)).linear(pick(random, [1, 0.7]), 0));
  const words = paragraph(
    random,
    { left: 90, top: box.top - 220, width: 900, height: 190 },
    66,
    'white',
    'font-weight="bold"',
  );
  const page = await pixelsOf(
    imageOf(await resized(blurred, width, height)).composite([{ input: svgOf(width, height, words) }]),
  );
  return { pixels: await withInsets(page, [{ ...box, pixels, radius: pick(random, [0, 0, 28]) }], random), box };
};

/** The other photo fills the file, and the picture takes one side of it or, in a third of the cases, one corner. */
export const collage: Design = async (pixels, random, other) => {
  const side = whole(random, 600, 1000);
  const size = sizeWithin(pixels, side, side);
  const [across, down] = pick(random, [
    [1, 0],
    [0, 1],
    [1, 1],
  ]);
  const [width, height] = [
    size.width * (1 + across * between(random, 0.6, 1.3)),
    size.height * (1 + down * between(random, 0.6, 1.3)),
  ].map(Math.round);
  const last = random() < 0.5;
  const box = { left: last ? width - size.width : 0, top: last ? height - size.height : 0, ...size };
  const tiles: Box[] = [
    { left: last ? 0 : size.width, top: box.top, width: width - size.width, height: size.height },
    { left: 0, top: last ? 0 : size.height, width, height: height - size.height },
  ];
  const others = tiles
    .filter((tile) => tile.width * tile.height > 0)
    .map((tile): Inset => ({ ...tile, pixels: other, fit: 'cover' }));
  return {
    pixels: await withInsets(await drawn(width, height, 'white'), [...others, { ...box, pixels }], random),
    box,
  };
};

export const memeBar: Design = async (pixels, random) => {
  const size = sizeWithin(pixels, Math.min(pixels.width, 1080), Infinity);
  const bar = Math.round(size.width * between(random, 0.12, 0.3));
  const above = random() < 0.5;
  const [ground, ink] = random() < 0.6 ? ['white', 'black'] : ['black', 'white'];
  const room = {
    left: 0.03 * size.width,
    top: (above ? 0 : size.height) + 0.08 * bar,
    width: 0.94 * size.width,
    height: 0.9 * bar,
  };
  const words = paragraph(random, room, bar / pick(random, [1.6, 3.1]), ink, 'font-weight="bold"');
  const box = { left: 0, top: above ? bar : 0, ...size };
  return {
    pixels: await withInsets(await drawn(size.width, size.height + bar, ground, [words]), [{ ...box, pixels }], random),
    box,
  };
};

/** The hardest place to be found in: a tenth of the area, anywhere on another photo. */
export const tenth: Design = async (pixels, random, other) => {
  const [width, height] = [1920, 1440];
  const scale = Math.sqrt((width * height) / 10 / (pixels.width * pixels.height));
  const size = sizeWithin(pixels, scale * pixels.width, height);
  const box = { left: whole(random, 0, width - size.width), top: whole(random, 0, height - size.height), ...size };
  const ground = await pixelsOf(imageOf(other).resize(width, height, { fit: 'cover' }));
  return { pixels: await withInsets(ground, [{ ...box, pixels }], random), box };
};
