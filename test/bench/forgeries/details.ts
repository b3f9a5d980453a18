/** The small edits that only an original can show, made by the forger who fits the thumbnail. */
import sharp from 'sharp';
import type { Pixels } from '../../../src/image/pixels.ts';
import { edit, overlaps, type Edit } from '../edits.ts';
import { between, pick, type Random } from '../random.ts';
import { cut, imageOf, lumaAt, pasted, pixelsOf, resized, type Box } from '../raster.ts';

export const DETAILS = ['text', 'pasted object', 'erased object', 'erased anywhere', 'one digit'] as const;
export type Detail = (typeof DETAILS)[number];

/** The height of letters as a share of the picture's width, and an object's share of its area. */
const [TEXT_HEIGHT, OBJECT_AREA] = [0.02, 0.001];
/** A patch holds an object if erasing it changes this many grey levels, in the root mean square. */
const OBJECT = 10;

/** White on a dark place and black on a light one, with the picture showing between the letters. */
async function written(pixels: Pixels, words: string, box: Box): Promise<Pixels> {
  const patch = await cut(pixels, box);
  const ink = lumaAt(await resized(patch, 1, 1), 0) < 128 ? 'white' : 'black';
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="700" height="140"><text x="10" y="100" font-family="sans-serif" font-size="90" fill="${ink}">${words}</text></svg>`;
  const input = await sharp(Buffer.from(svg)).trim().resize(box.width, box.height, { fit: 'fill' }).png().toBuffer();
  return pasted(pixels, await pixelsOf(imageOf(patch).composite([{ input }])), box);
}

function lineIn({ width, height }: Pixels, letters: number, random: Random): Box {
  const size = { width: Math.round(0.65 * letters * TEXT_HEIGHT * width), height: Math.round(TEXT_HEIGHT * width) };
  const [left, top] = [width - size.width, height - size.height].map((room) => Math.floor(between(random, 0, room)));
  return { left, top, ...size };
}

/** The strokes that turn a 3 into an 8, which are all that such a change adds to a picture. */
async function strokesOfADigit(pixels: Pixels, box: Box): Promise<Pixels> {
  const [three, eight] = [await written(pixels, '3', box), await written(pixels, '8', box)];
  const data = pixels.data.map((value, at) => (three.data[at] === value ? eight.data[at] : value));
  return { ...pixels, data };
}

async function tryDetail(detail: Detail, pixels: Pixels, random: Random, donor: Pixels): Promise<Edit> {
  if (detail !== 'text' && detail !== 'one digit') {
    return edit(detail === 'pasted object' ? 'paste' : 'erase', pixels, OBJECT_AREA, random, donor);
  }
  const words = detail === 'text' ? pick(random, ['2019', 'VOTE NO', 'FAKE']) : '8';
  const box = lineIn(pixels, words.length, random);
  const { width, height } = pixels;
  return {
    pixels: await (detail === 'text' ? written(pixels, words, box) : strokesOfADigit(pixels, box)),
    region: { x: box.left / width, y: box.top / height, width: box.width / width, height: box.height / height },
    change: Infinity,
  };
}

/** Makes each edit at a place of its own. One that finds no place, as in a picture with no object, is left out. */
export async function withDetails(
  pixels: Pixels,
  details: readonly Detail[],
  random: Random,
  donor: Pixels,
): Promise<{ pixels: Pixels; edits: Map<Detail, Edit['region']> }> {
  const edits = new Map<Detail, Edit['region']>();
  for (const detail of details) {
    for (let tries = 0; tries < 20 && !edits.has(detail); tries++) {
      const made = await tryDetail(detail, pixels, random, donor);
      const { x, y, width, height } = made.region;
      const around = { x: x - 0.08, y: y - 0.08, width: width + 0.16, height: height + 0.16 };
      if ([...edits.values()].some((other) => overlaps(around, other))) continue;
      if (detail === 'erased object' && made.change < OBJECT) continue;
      edits.set(detail, made.region);
      pixels = made.pixels;
    }
  }
  return { pixels, edits };
}
