import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import type { OutputFormat, SealCheck, WriteOptions } from '../../../src/image/files/codec.ts';
import { encodeJpeg } from '../../../src/image/files/jpeg/encode.ts';
import { channelOf, sampleChannel } from '../../../src/image/channel.ts';
import { createPlane, mapPlane, type Pixels } from '../../../src/image/pixels.ts';
import { psnrOf } from '../../../src/image/psnr.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { addResidual } from '../../../src/watermark/residual.ts';
import { readPhoto } from '../../support/photos.ts';

const noise = (at: number) => ((Math.sin(at * 12.9898) * 43_758.5453) % 1) * 3;
/** As strong and as fine as a seal. */
const RESIDUAL = mapPlane(createPlane(96, 96), (_, at) => noise(at));

async function rewrite(source: Uint8Array, options?: WriteOptions, holds?: SealCheck, format?: OutputFormat) {
  const original = await nodeCodec.decode(source);
  const sealed = addResidual(original.pixels, RESIDUAL);
  const bytes = await nodeCodec.write(
    source,
    original,
    sealed,
    format ?? nodeCodec.outputFormat(original.info),
    holds,
    options,
  );
  const { pixels } = await nodeCodec.decode(bytes);
  const cost = psnrOf(original.pixels, sealed) - psnrOf(original.pixels, pixels);
  return { bytes, sealed, pixels, cost, growth: bytes.length / source.length };
}

/** The root mean square difference of two pictures' luma at 48x48. */
function coarseError(first: Pixels, second: Pixels) {
  const [a, b] = [first, second].map((pixels) => sampleChannel(channelOf(pixels), 48, 48).data);
  return Math.sqrt(a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0) / a.length);
}

/** Resized, so that nothing is left of the fixture's own blocks. */
const photo = (name: 'cat' | 'coffee' | 'rocket' = 'cat') => sharp(readPhoto(name)).resize(704, 480);

describe('the size of a sealed file', () => {
  test.each([
    ['quality 75', () => photo().jpeg({ quality: 75 })],
    ['quality 85', () => photo('coffee').jpeg({ quality: 85 })],
    ['progressive', () => photo('rocket').jpeg({ quality: 85, progressive: true })],
    ['4:4:4', () => photo().jpeg({ quality: 85, chromaSubsampling: '4:4:4' })],
    ['grey', () => photo().toColourspace('b-w').jpeg({ quality: 75 })],
    ['turned', () => photo().withMetadata({ orientation: 6 }).jpeg({ quality: 75 })],
    ['odd-sized', () => photo().resize(701, 475).jpeg({ quality: 75 })],
  ])('stays near that of a JPEG that is %s, and keeps the seal and the picture', async (_, make) => {
    const { growth, cost, sealed, pixels } = await rewrite(await make().toBuffer());
    expect(growth).toBeLessThan(1.7);
    expect(cost).toBeLessThan(1.2);
    expect(coarseError(sealed, pixels)).toBeLessThan(0.2);
  });

  test.each(['avif', 'webp'] as const)('stays under three times that of %s', async (format) => {
    const { growth, sealed, pixels } = await rewrite(
      await photo().toFormat(format, { quality: 75, effort: 0 }).toBuffer(),
    );
    expect(growth).toBeLessThan(3);
    expect(coarseError(sealed, pixels)).toBeLessThan(0.33);
  });

  test.each(['jpeg', 'webp', 'avif'] as const)('follows the quality asked for in %s', async (format) => {
    const source = await photo().resize(320).png().toBuffer();
    const [low, high] = await Promise.all([60, 95].map((quality) => rewrite(source, { quality }, undefined, format)));
    expect(low.bytes.length).toBeLessThan(0.7 * high.bytes.length);
    expect(high.cost).toBeLessThan(low.cost);
  });

  test('keeps the resolution of colours so vivid that halving it would harm them', async () => {
    const vivid = await photo('coffee').modulate({ saturation: 3 }).jpeg({ quality: 75 }).toBuffer();
    const plain = await photo('coffee').modulate({ saturation: 0.5 }).jpeg({ quality: 75 }).toBuffer();
    expect((await sharp((await rewrite(vivid)).bytes).metadata()).chromaSubsampling).toBe('4:4:4');
    expect((await sharp((await rewrite(plain)).bytes).metadata()).chromaSubsampling).toBe('4:2:0');
  });

  test('grows if the seal does not hold otherwise, unless a quality was asked for', async () => {
    const source = await photo().jpeg({ quality: 75 }).toBuffer();
    expect((await rewrite(source, {}, async () => false)).growth).toBeGreaterThan(2);
    expect((await rewrite(source, { quality: 75 }, async () => false)).growth).toBeLessThan(1.7);
  });

  test.each([0, 101, 7.5, NaN])('is not set by a quality of %d', async (quality) => {
    await expect(rewrite(readPhoto('cat'), { quality })).rejects.toMatchObject({ code: 'bad-quality' });
  });
});

describe('the JPEG encoder', () => {
  const decodeStrictly = async (file: Uint8Array) => {
    await sharp(file, { failOn: 'warning' }).raw().toBuffer();
    return (await nodeCodec.decode(file)).pixels;
  };
  const drawn = (width: number, height: number, level: (x: number, y: number) => number): Pixels => ({
    width,
    height,
    data: Uint8ClampedArray.from({ length: 4 * width * height }, (_, at) =>
      at % 4 === 3 ? 255 : level((at >> 2) % width, Math.floor(at / 4 / width)),
    ),
  });

  test.each(['grey', [1, 1], [2, 1], [1, 2], [2, 2]].map((colour) => [colour as 'grey']))(
    'writes the largest coefficients at any size with colour %j',
    async (colour) => {
      for (const [width, height] of [
        [1, 1],
        [17, 9],
        [64, 33],
      ]) {
        const pixels = drawn(width, height, (x, y) => 255 * (y < 8 ? x & 1 : y < 16 ? (x >> 3) & 1 : (x + y) & 1));
        expect(psnrOf(pixels, await decodeStrictly(encodeJpeg(pixels, { colour, quality: 100 })))).toBeGreaterThan(50);
      }
    },
  );

  test('keeps detail in the rows that it did not sample', async () => {
    const pixels = drawn(1600, 1280, (x, y) => (y < 8 ? 128 + 40 * noise(x + 1600 * y) : 128));
    const written = await decodeStrictly(encodeJpeg(pixels, { colour: [1, 1] }));
    const top = ({ data }: Pixels) => ({ width: 1600, height: 8, data: data.subarray(0, 4 * 1600 * 8) });
    expect(psnrOf(top(pixels), top(written))).toBeGreaterThan(45);
  });
});
