import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { decodePicture, seal, verify } from '../../../src/index.ts';
import { ENCODINGS, type Encoding } from '../../support/encodings.ts';
import { likeness } from '../../support/likeness.ts';
import { readPhoto } from '../../support/photos.ts';
import { date } from '../../support/seeded.ts';
import { privateKey, publicKey } from '../../support/signer.ts';

const statusOf = async (file: Uint8Array) => (await verify(file, { trust: [publicKey] })).status;

describe('a sealed picture looks like its original, and verifies after a platform has handled it', () => {
  test.each<Encoding>([
    'grey JPEG',
    'CMYK JPEG',
    'Display P3 JPEG',
    'JPEG with an odd profile',
    'turned JPEG',
    '16-bit PNG',
    'transparent PNG',
    'lossy WebP',
    'transparent AVIF',
  ])('%s', async (encoding) => {
    const source = await ENCODINGS[encoding]();
    const { bytes } = await seal(source, { privateKey, date });
    expect(likeness(await decodePicture(source), await decodePicture(bytes))).toBeGreaterThan(37);

    const converted = await sharp(bytes).autoOrient().flatten({ background: 'white' }).jpeg({ quality: 85 }).toBuffer();
    const stripped = await sharp(bytes, { ignoreIcc: true }).png().toBuffer();
    for (const file of [bytes, converted]) expect(await statusOf(file)).toBe('verified');
    // Without its profile a picture has other colours than the signed thumbnail, so only its outline can match.
    const profiled = encoding === 'Display P3 JPEG';
    expect((await sharp(bytes).metadata()).hasProfile).toBe(profiled);
    expect(await statusOf(stripped)).toBe(profiled ? 'partial' : 'verified');
  });

  test.each([
    [1500, 300],
    [300, 1500],
  ])('at %ix%i', async (width, height) => {
    const { bytes } = await seal(await sharp(readPhoto('coffee')).resize(width, height, { fit: 'fill' }).toBuffer(), {
      privateKey,
      date,
    });
    expect(await verify(bytes, { trust: [publicKey] })).toMatchObject({
      status: 'verified',
      picture: { width, height },
    });
  });

  test('as a GIF, when that is asked for', async () => {
    const { bytes } = await seal(await ENCODINGS.GIF(), { privateKey, date, format: 'gif' });
    expect((await sharp(bytes).metadata()).format).toBe('gif');
    expect(await statusOf(bytes)).toBe('verified');
  });
});
