import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { isOpaque } from '../../../src/image/files/channels.ts';
import { addJpegMetadata } from '../../../src/image/files/containers/jpeg.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { animation, ENCODINGS, oriented, pngWith, type Encoding } from '../../support/encodings.ts';
import { likeness } from '../../support/likeness.ts';
import { readPhoto } from '../../support/photos.ts';

const decode = async (encoding: Encoding) => nodeCodec.decode(await ENCODINGS[encoding]());
const reference = (await decode('interlaced PNG')).pixels;

describe('decoding', () => {
  test.each<Encoding>([
    'progressive JPEG',
    'Display P3 JPEG',
    'palette PNG',
    '16-bit PNG',
    '16-bit Display P3 PNG',
    'turned PNG',
    'lossy WebP',
    'Display P3 WebP',
    'AVIF',
    'GIF',
  ])('gives the upright sRGB photo from a %s', async (encoding) => {
    expect(likeness((await decode(encoding)).pixels, reference)).toBeGreaterThan(31);
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('applies EXIF orientation %i', async (orientation) => {
    const { info, pixels } = await nodeCodec.decode(await oriented(orientation));
    expect(info).toMatchObject({ width: 600, height: 400 });
    expect(likeness(pixels, reference)).toBeGreaterThan(30);
  });

  test.each<[Encoding, string, string]>([
    ['grey JPEG', 'jpeg', 'grey'],
    ['CMYK JPEG', 'jpeg', 'cmyk'],
    ['Display P3 WebP', 'webp', 'profile'],
    ['transparent AVIF', 'avif', 'srgb'],
    ['GIF', 'gif', 'srgb'],
  ])('describes a %s', async (encoding, format, colour) => {
    const { info, pixels } = await decode(encoding);
    expect(info).toMatchObject({ format, colour, animated: false, contentCredentials: false, gainMap: false });
    expect(isOpaque(pixels)).toBe(!encoding.startsWith('transparent'));
  });

  test('knows an sRGB profile for sRGB', async () => {
    const file = await sharp(readPhoto('cat')).withIccProfile('srgb').toBuffer();
    expect((await sharp(file).metadata()).hasProfile).toBe(true);
    expect((await nodeCodec.decode(file)).info.colour).toBe('srgb');
  });

  test('converts colours that a PNG gives in numbers as the matching profile would', async () => {
    const { icc } = await sharp(await ENCODINGS['Display P3 JPEG']()).metadata();
    const jpeg = await sharp(await ENCODINGS['interlaced PNG']())
      .jpeg({ quality: 100, chromaSubsampling: '4:4:4' })
      .toBuffer();
    const byProfile = (await nodeCodec.decode(addJpegMetadata(jpeg, { icc, text: new Map() }))).pixels;
    expect(likeness((await decode('PNG coded as Display P3')).pixels, byProfile)).toBeGreaterThan(44);
    expect(likeness(reference, byProfile)).toBeLessThan(32);
  });

  test("applies a PNG's gamma", async () => {
    const { data } = (await decode('PNG with gamma 1.8')).pixels;
    // (128 / 255) ** 1.8 is 0.289 of full light, which sRGB stores as 146.
    expect(data[reference.data.indexOf(128)]).toBe(146);
  });

  test.each(['gif', 'webp'] as const)('gives the first frame of an animated %s, and says so', async (format) => {
    const { info, pixels } = await nodeCodec.decode(await animation(format));
    expect(info.animated).toBe(true);
    expect(likeness(pixels, reference)).toBeGreaterThan(30);
  });

  test('knows an animated PNG', async () => {
    expect((await nodeCodec.decode(await pngWith('acTL', [0, 0, 0, 2, 0, 0, 0, 0]))).info.animated).toBe(true);
  });

  test('knows a PNG whose only frame is not its default picture', async () => {
    expect((await nodeCodec.decode(await pngWith('fdAT', [0, 0, 0, 1]))).info.animated).toBe(true);
  });

  test('ignores what follows the end of a JPEG, such as a motion photo', async () => {
    const { info } = await nodeCodec.decode(Buffer.concat([readPhoto('cat'), readPhoto('rocket').subarray(0, 5000)]));
    expect(info).toMatchObject({ width: 770, height: 512 });
  });
});
