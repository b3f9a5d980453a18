import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { MetasealError } from '../../../src/errors.ts';
import { MAX_FILE_BYTES } from '../../../src/image/files/limits.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { pngWith } from '../../support/encodings.ts';
import { readPhoto } from '../../support/photos.ts';

const FORMATS = ['jpeg', 'png', 'webp', 'avif', 'gif'] as const;
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const small = (format: (typeof FORMATS)[number]) =>
  sharp(readPhoto('cat'))
    .resize(64)
    .withExif({ IFD0: { Artist: 'A. Photographer' } })
    .withIccProfile('p3')
    .toFormat(format)
    .toBuffer();

describe('a file that is not a usable picture', () => {
  test.each([
    ['empty-file', '', /empty.*again/],
    ['web-page', '\xef\xbb\xbf\n<!DOCTYPE html><html><body><svg></svg>', /web page.*save the picture/],
    ['web-page', '<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>', /web page/],
    ['svg', '<?xml version="1.0"?>\n<!-- a logo -->\n<svg xmlns="http://www.w3.org/2000/svg"/>', /SVG.*PNG/],
    ['truncated-file', '\0\0\0\x18ftypheic\0\0\0\0mif1heic', /HEIC.*cut off/],
    ['truncated-file', 'II*\0\x08\0\0\0', /TIFF.*cut off/],
    ['unsupported-format', 'II*\0\x08\0\0\0\x01\0\x12\xc6\x01\0\x04\0\0\0\x01\x04\0\0\0\0\0\0', /camera raw.*Develop/],
    ['not-a-picture', '\0\0\0\x14ftypisom\0\0\0\0mp41', /video/],
    ['not-a-picture', 'hello', /JPEG, PNG, WebP, AVIF or GIF/],
  ])('gives %s, with a remedy', async (code, text, message) => {
    await expect(nodeCodec.decode(latin1(text))).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test.each(FORMATS)('is known to be cut off, for %s', async (format) => {
    const file = await small(format);
    for (const length of [40, file.length >> 1, file.length - 5]) {
      await expect(nodeCodec.decode(file.subarray(0, length))).rejects.toMatchObject({ code: 'truncated-file' });
    }
  });

  test('is called corrupt when its pixels cannot be decoded', async () => {
    const file = await small('png');
    file.fill(7, file.indexOf('IDAT') + 4, file.indexOf('IDAT') + 200);
    await expect(nodeCodec.decode(file)).rejects.toMatchObject({ code: 'corrupt-file' });
  });
});

describe('the limits', () => {
  /** Each makes a small file claim 12000x12000. No decoder could get that far into it. */
  const enlarge = {
    jpeg: (file: Buffer) => file.writeUInt32BE(0x2ee02ee0, file.lastIndexOf(latin1('\xff\xc0')) + 5),
    png: (file: Buffer) => file.writeBigUInt64BE(0x2ee0_0000_2ee0n, 16),
    webp: (file: Buffer) => file.writeUIntLE(0x2edf_002edf, 24, 6),
    avif: (file: Buffer) => file.writeBigUInt64BE(0x2ee0_0000_2ee0n, file.indexOf('ispe') + 8),
    gif: (file: Buffer) => file.writeUInt32LE(0x2ee02ee0, 6),
  };

  test.each(FORMATS)('refuse too many pixels from the header of a %s', async (format) => {
    const file = await small(format);
    enlarge[format](file);
    await expect(nodeCodec.decode(file.subarray(0, -20))).rejects.toThrow(/12000x12000.*100 megapixels/);
  });

  test('refuse too many bytes', async () => {
    await expect(nodeCodec.decode(new Uint8Array(MAX_FILE_BYTES + 1))).rejects.toThrow(/100 MB/);
  });

  test('pass over text that inflates out of all proportion', async () => {
    const described = async (length: number) => {
      const text = Buffer.concat([latin1('Description\0\0'), deflateSync(Buffer.alloc(length, 'a'))]);
      return (await nodeCodec.decode(await pngWith('zTXt', text))).info.description;
    };
    expect(await described(3)).toBe('aaa');
    expect(await described(6_000_000)).toBeUndefined();
  });
});

test.each(FORMATS)('a damaged %s is read and written again, or gives a typed error', async (format) => {
  const original = await small(format);
  const damage = fc.array(fc.tuple(fc.nat(Math.min(1000, original.length - 1)), fc.nat(255)), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.asyncProperty(damage, async (changes) => {
    const file = Buffer.from(original);
    for (const [at, value] of changes) file[at] = value;
    const decoded = await nodeCodec.decode(file).catch((error) => expect(error).toBeInstanceOf(MetasealError));
    if (!decoded || !('pixels' in decoded) || decoded.pixels.data.length > 1e6) return;
    const written = await nodeCodec.write(file, decoded, decoded.pixels, 'jpeg', async () => true);
    expect((await nodeCodec.decode(written)).info.width).toBe(decoded.info.width);
  });
  await fc.assert(property, { seed: 7, numRuns: 100 });
});
