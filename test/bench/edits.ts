/** Local edits at random places, whatever is there: an erased patch of sky counts like an erased face. */
import sharp from 'sharp';
import { intersect, type Pixels, type Region } from '../../src/image/pixels.ts';
import { between, pick, type Random } from './random.ts';
import { cut, imageOf, lumaAt, pasted, pixelsOf, resized, type Box } from './raster.ts';

export const EDITS = ['paste', 'erase', 'clone', 'text'] as const;
export type EditKind = (typeof EDITS)[number] | 'recolour';

export interface Edit {
  pixels: Pixels;
  region: Region;
  /** The root mean square change inside the region, in grey levels. Near 0, there is nothing to see. */
  change: number;
}

type Painter = (pixels: Pixels, box: Box, random: Random, donor: Pixels) => Promise<Pixels>;

function place(pixels: Pixels, { width, height }: Pick<Box, 'width' | 'height'>, random: Random): Box {
  const [left, top] = [pixels.width - width, pixels.height - height].map((room) => Math.round(random() * room));
  return { left, top, width, height };
}

function randomBox(pixels: Pixels, share: number, aspect: number, random: Random): Box {
  const area = share * pixels.width * pixels.height;
  const width = Math.min(pixels.width, Math.round(Math.sqrt(area * aspect)));
  return place(pixels, { width, height: Math.min(pixels.height, Math.round(area / width)) }, random);
}

const paste: Painter = async (pixels, box, random, donor) =>
  cut(await resized(donor, pixels.width, pixels.height), place(pixels, box, random));

/** Fills the box smoothly from its four edges, as a simple inpainting tool does. */
const erase: Painter = async (pixels, box) => {
  const { width, height, data } = await cut(pixels, box);
  const edges = (await pixelsOf(imageOf({ width, height, data }).blur(1 + width / 50))).data;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const sources = [y * width, y * width + width - 1, x, (height - 1) * width + x];
      const weights = [1 / (x + 1), 1 / (width - x), 1 / (y + 1), 1 / (height - y)];
      const total = weights[0] + weights[1] + weights[2] + weights[3];
      for (let offset = 0; offset < 3; offset++) {
        data[(y * width + x) * 4 + offset] =
          sources.reduce((sum, source, side) => sum + weights[side] * edges[source * 4 + offset], 0) / total;
      }
    }
  }
  return { width, height, data };
};

/** Copies from elsewhere in the same picture: of a few random places, the first that is clear of the box. */
const clone: Painter = (pixels, box, random) => {
  const sources = Array.from({ length: 20 }, () => place(pixels, box, random));
  const clear = ({ left, top }: Box): boolean =>
    Math.abs(left - box.left) >= box.width || Math.abs(top - box.top) >= box.height;
  return cut(pixels, sources.find(clear) ?? sources[0]);
};

/** Letters alone, with the picture showing between them: white on a dark place, black on a light one. */
export const lettered = async (pixels: Pixels, box: Box, random: Random): Promise<Pixels> => {
  const patch = await cut(pixels, box);
  const ink = lumaAt(await resized(patch, 1, 1), 0) < 128 ? 'white' : 'black';
  const words = pick(random, ['BREAKING', 'Paris 2019', 'VOTE NO', 'Not real']);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="700" height="140"><text x="10" y="100" font-family="sans-serif" font-weight="bold" font-size="90" fill="${ink}">${words}</text></svg>`;
  const input = await sharp(Buffer.from(svg)).trim().resize(box.width, box.height, { fit: 'fill' }).png().toBuffer();
  return pixelsOf(imageOf(patch).composite([{ input }]));
};

/** Turns the hue by 90 to 270 degrees inside an ellipse, and keeps the luma, which is where the seal lies. */
const recolour: Painter = async (pixels, box, random) => {
  const patch = await cut(pixels, box);
  const { width, height, data } = patch;
  const angle = between(random, 0.5, 1.5) * Math.PI;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (Math.hypot((pixel % width) / width - 0.5, pixel / width / height - 0.5) > 0.5) continue;
    const y = lumaAt(patch, pixel);
    const [u, v] = [(data[4 * pixel + 2] - y) / 1.772, (data[4 * pixel] - y) / 1.402];
    const [cb, cr] = [u * cos - v * sin, u * sin + v * cos];
    data.set([y + 1.402 * cr, y - 0.344136 * cb - 0.714136 * cr, y + 1.772 * cb], 4 * pixel);
  }
  return patch;
};

const PAINTERS: Record<EditKind, Painter> = { paste, erase, clone, text: lettered, recolour };

/** Grey has no hue to turn, so the object to recolour is the most colourful of eight random places. */
async function colourfulBox(pixels: Pixels, share: number, random: Random): Promise<Box> {
  const boxes = Array.from({ length: 8 }, () => randomBox(pixels, share, 2 ** between(random, -1, 1), random));
  const chromas: number[] = [];
  for (const box of boxes) {
    const mean = (await pixelsOf(imageOf(pixels).extract(box).resize(1, 1, { fit: 'fill' }))).data.subarray(0, 3);
    chromas.push(Math.max(...mean) - Math.min(...mean));
  }
  return boxes[chromas.indexOf(Math.max(...chromas))];
}

/** Edits `share` of the area. `donor` is the picture that a pasted patch comes from. */
export async function edit(
  kind: EditKind,
  pixels: Pixels,
  share: number,
  random: Random,
  donor: Pixels,
): Promise<Edit> {
  const box =
    kind === 'recolour'
      ? await colourfulBox(pixels, (share * 4) / Math.PI, random)
      : randomBox(pixels, share, kind === 'text' ? between(random, 3, 6) : 2 ** between(random, -1, 1), random);
  const [before, patch] = [await cut(pixels, box), await PAINTERS[kind](pixels, box, random, donor)];
  const squares = patch.data.reduce((sum, value, at) => sum + (value - before.data[at]) ** 2, 0);
  const { width, height } = pixels;
  return {
    pixels: pasted(pixels, patch, box),
    region: { x: box.left / width, y: box.top / height, width: box.width / width, height: box.height / height },
    change: Math.sqrt(squares / (3 * box.width * box.height)),
  };
}

export function overlaps(a: Region, b: Region): boolean {
  const { width, height } = intersect(a, b);
  return width * height > 0;
}
