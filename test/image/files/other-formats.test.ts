import exifr from 'exifr';
import sharp, { type TiffOptions } from 'sharp';
import { describe, expect, test } from 'vitest';
import { MetasealError } from '../../../src/errors.ts';
import { sealedName } from '../../../src/node/cli/outputs.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { readEncoding } from '../../support/encodings.ts';
import { likeness } from '../../support/likeness.ts';
import { latin1, packet, rewrite, smallPhoto } from '../../support/rewrite.ts';

const { pixels: reference } = await nodeCodec.decode(readEncoding('coffee.png'));

describe('a JPEG without its end marker', () => {
  const KINDS = {
    baseline: () => smallPhoto().resize(91, 61).jpeg().toBuffer(),
    grey: () => smallPhoto().toColourspace('b-w').jpeg().toBuffer(),
    progressive: () => smallPhoto().resize(91, 61).jpeg({ progressive: true, quality: 92 }).toBuffer(),
    mozjpeg: () => smallPhoto().jpeg({ mozjpeg: true }).toBuffer(),
    'restart markers': async () => readEncoding('restarts.jpg'),
  };
  const TRAILERS = [
    '',
    '\xff',
    '\0'.repeat(100),
    '\0\0\x01\x0aImage_UTC_Data1500000000000SEFH\xff\xc0\xff\xd9SEFT',
  ].map(latin1);

  test.each(Object.entries(KINDS))('is read whole if it is %s, whatever follows', async (_, make) => {
    const file = await make();
    const { pixels } = await nodeCodec.decode(file);
    for (const trailer of [...TRAILERS, await smallPhoto().resize(8).jpeg().toBuffer()]) {
      expect(likeness((await nodeCodec.decode(Buffer.concat([file.subarray(0, -2), trailer]))).pixels, pixels)).toBe(
        Infinity,
      );
    }
  });

  test.each(Object.entries(KINDS))('is cut off if it is %s and lacks any more', async (_, make) => {
    const file = await make();
    const lastScan = file.lastIndexOf(latin1('\xff\xda'));
    for (const length of [file.length - 3, file.length - 4, file.length - 40, lastScan, file.length >> 1]) {
      await expect(nodeCodec.decode(file.subarray(0, length))).rejects.toMatchObject({ code: 'truncated-file' });
    }
    const unfinished = Buffer.concat([file.subarray(0, -200), Buffer.alloc(20_000)]);
    await expect(nodeCodec.decode(unfinished)).rejects.toMatchObject({ code: 'truncated-file' });
  });

  test("gets one when it is written, before the maker's trailer", async () => {
    const { bytes } = await rewrite(Buffer.concat([(await KINDS.baseline()).subarray(0, -2), TRAILERS[3]]));
    expect(bytes.subarray(-TRAILERS[3].length - 2)).toEqual(Buffer.concat([latin1('\xff\xd9'), TRAILERS[3]]));
  });
});

describe('HEIC', () => {
  const phone = readEncoding('phone.heic');

  test('is read upright and in sRGB, and becomes a JPEG with its profile and metadata', async () => {
    const { original, written, bytes, metadata, warnings } = await rewrite(phone);
    expect(original.info).toMatchObject({ format: 'heic', colour: 'profile', description: 'A cup of coffee' });
    expect(likeness(original.pixels, reference)).toBeGreaterThan(31);
    expect(likeness(written.pixels, original.pixels)).toBeGreaterThan(38);
    expect(metadata).toMatchObject({ format: 'jpeg', width: 96, orientation: 1, hasProfile: true });
    expect(await exifr.parse(bytes)).toMatchObject({ Artist: 'A. Photographer', GPSLatitude: [38, 42, 50] });
    expect(warnings).toEqual(['location-kept']);
  });

  test('is known to be cut off', async () => {
    await expect(nodeCodec.decode(phone.subarray(0, -50))).rejects.toMatchObject({ code: 'truncated-file' });
  });
});

describe('TIFF', () => {
  test.each<TiffOptions>([
    { compression: 'none' },
    { compression: 'lzw' },
    { compression: 'deflate', tile: true, tileWidth: 32, tileHeight: 32 },
    { compression: 'packbits', bigtiff: true },
    { compression: 'lzw', pyramid: true, tileWidth: 32, tileHeight: 32 },
  ])('with %j becomes the same PNG', async (options) => {
    const { written, warnings } = await rewrite(await smallPhoto().tiff(options).toBuffer());
    expect([written.info.format, likeness(written.pixels, reference), warnings]).toEqual(['png', Infinity, []]);
  });

  test('is read in CMYK', async () => {
    const { written, warnings } = await rewrite(
      await smallPhoto().withIccProfile('cmyk').tiff({ compression: 'lzw' }).toBuffer(),
    );
    expect(likeness(written.pixels, reference)).toBeGreaterThan(22);
    expect(warnings).toEqual(['converted-from-cmyk']);
  });

  test("keeps an agency's depth, credits, EXIF, IPTC and resolution", async () => {
    const file = readEncoding('agency.tif');
    const { bytes, original, metadata } = await rewrite(file, 'jpeg');
    expect(
      likeness(original.pixels, (await nodeCodec.decode(await smallPhoto().resize(24).toBuffer())).pixels),
    ).toBeGreaterThan(40);
    expect(metadata).toMatchObject({ width: 24, height: 16, orientation: 1, density: 300 });
    expect(await exifr.parse(bytes, { iptc: true, xmp: true })).toMatchObject({
      Artist: 'A. Photographer',
      ISO: 200,
      GPSLatitude: [38, 42, 0],
      Keywords: 'cup',
      WebStatement: 'https://example.org/licence',
    });
    expect(await rewrite(file)).toMatchObject({ metadata: { depth: 'ushort' }, warnings: ['location-kept'] });
  });

  test('keeps its profile and XMP', async () => {
    const file = await smallPhoto().withIccProfile('p3').withXmp(packet('photoshop:Credit="Wire"')).tiff().toBuffer();
    const { metadata } = await rewrite(file);
    expect(metadata.icc).toEqual((await sharp(file).metadata()).icc);
    expect(String(metadata.xmp)).toContain('Credit="Wire"');
  });

  test('says that further pages are left out', async () => {
    const pages = sharp([readEncoding('coffee.png'), readEncoding('coffee.png')], { join: { animated: true } });
    const { notKept, original } = await rewrite(await pages.tiff().toBuffer());
    expect([notKept, original.info.animated]).toEqual([expect.stringContaining('further pages'), true]);
  });
});

test.each(['phone.heic', 'agency.tif'])(
  'a damaged %s is read and written again, or gives a typed error',
  async (name) => {
    const original = readEncoding(name);
    for (let trial = 1; trial <= 40; trial++) {
      const file = Buffer.from(original);
      file[(trial * 7919) % 900] = (trial * 151) % 256;
      await rewrite(file, 'jpeg').catch((error) => expect(error).toBeInstanceOf(MetasealError));
    }
  },
);

test.each([
  ['IMG_1.HEIC', 'IMG_1.jpg'],
  ['wire/scan.tiff', 'wire/scan.png'],
])('%s is sealed as %s', (name, sealed) => expect(sealedName(name, undefined)).toBe(sealed));
