import exifr from 'exifr';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { convertInks } from '../../../src/image/files/colour/inks.ts';
import { toneMap } from '../../../src/image/files/colour/tone-map.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { pngWith, readEncoding } from '../../support/encodings.ts';
import { likeness } from '../../support/likeness.ts';
import { latin1, packet, rewrite, smallPhoto } from '../../support/rewrite.ts';

const { pixels: reference } = await nodeCodec.decode(readEncoding('coffee.png'));
/** Only the stream then says what its colours are. */
const withoutColourBox = (avif: Buffer) => latin1(avif.toString('latin1').replace('colrnclx', 'freenclx'));

describe('HDR', () => {
  test.each([
    ['a PQ AVIF', readEncoding('pq.avif')],
    ['a PQ AVIF without a colour box', withoutColourBox(readEncoding('pq.avif'))],
    ['an HLG HEIC', readEncoding('hlg.heic')],
  ])('in %s keeps its tones, with a warning', async (_, file) => {
    const { written, warnings } = await rewrite(file, 'png');
    expect(likeness(written.pixels, reference)).toBeGreaterThan(34);
    expect(warnings).toEqual(['hdr-tone-mapped']);
  });

  // White paper is 58% in PQ and 75% in HLG (ITU-R BT.2408).
  test.each([
    [16, 148],
    [18, 191],
  ])('in a PNG with transfer %i has its white at %i', async (transfer, level) => {
    const paper = await smallPhoto().linear(0, level).png().toBuffer();
    const { written, warnings, bytes } = await rewrite(await pngWith('cICP', [9, transfer, 0, 1], paper));
    expect(written.pixels.data[0]).toBeGreaterThan(252);
    expect([warnings, bytes.includes('cICP')]).toEqual([['hdr-tone-mapped'], false]);
  });

  test('keeps highlights apart, and shadows as they are', () => {
    // 26 (a grey card), 203, 400 and 1000 cd/m2.
    const data = Uint16Array.from(
      [0.38, 0.58, 0.652, 0.752].flatMap((value) => [value, value, value, 1]),
      (value) => 65_535 * value,
    );
    const [card, paper, bright, peak] = toneMap({ width: 4, height: 1, data }, { hdr: 'pq' }).data.filter(
      (_, at) => at % 4 === 0,
    );
    expect(card).toBe(100);
    expect([bright - paper > 10, peak - bright > 10, peak]).toEqual([true, true, 255]);
  });
});

describe('a gamut that is given in numbers', () => {
  test.each(['png', 'jpeg', 'webp', 'avif'] as const)('is kept as a profile in %s', async (format) => {
    const source = await pngWith('cICP', [12, 13, 0, 1]);
    const { original, written, bytes, warnings } = await rewrite(source, format);
    const [before, after] = await Promise.all(
      [source, bytes].map(
        async (file) => (await nodeCodec.decode(await sharp(file, { ignoreIcc: true }).png().toBuffer())).pixels,
      ),
    );
    expect(likeness(after, before)).toBeGreaterThan(43);
    expect(likeness(written.pixels, original.pixels)).toBeGreaterThan(41);
    expect([warnings, bytes.includes('cICP')]).toEqual([[], format === 'png']);
  });

  test('is read from an AVIF, and its loss is announced', async () => {
    const { written, warnings } = await rewrite(readEncoding('p3.avif'), 'png', { holds: false });
    expect(likeness(written.pixels, reference)).toBeGreaterThan(38);
    expect(warnings).toEqual(['converted-to-srgb']);
  });
});

describe('more than eight bits', () => {
  const deep = () => smallPhoto().toColourspace('rgb16');

  test.each([10, 12] as const)('are kept in an AVIF of %i', async (bitdepth) => {
    const { metadata, warnings, written, original } = await rewrite(
      await deep().avif({ bitdepth, effort: 0 }).toBuffer(),
    );
    expect([metadata.bitsPerSample, warnings]).toEqual([bitdepth, []]);
    expect(likeness(written.pixels, original.pixels)).toBeGreaterThan(43);
  });

  test('keep their profile in an AVIF', async () => {
    const source = await deep().withIccProfile('p3').avif({ bitdepth: 10, effort: 0 }).toBuffer();
    const { metadata, written, original } = await rewrite(source);
    expect(metadata.icc).toEqual((await sharp(source).metadata()).icc);
    expect(likeness(written.pixels, original.pixels)).toBeGreaterThan(41);
  });

  test.each(['jpeg', 'webp', 'avif'] as const)('are said to be lost from 16 to %s', async (format) => {
    expect((await rewrite(await deep().png().toBuffer(), format)).warnings).toEqual(['bit-depth-reduced']);
  });
});

test.each([
  ['with', readEncoding('limited-grey.avif')],
  ['without', withoutColourBox(readEncoding('limited-grey.avif'))],
])('a grey AVIF of limited range has its full contrast, %s a colour box', async (_, file) => {
  const data = reference.data.map((value, at, all) => {
    const [r, g, b] = all.subarray(at & ~3);
    return at % 4 === 3 ? value : 0.299 * r + 0.587 * g + 0.114 * b;
  });
  expect(likeness((await nodeCodec.decode(file)).pixels, { ...reference, data })).toBeGreaterThan(42);
});

test('EXIF and XMP name sRGB once the colours are converted, and not before', async () => {
  const source = await smallPhoto()
    .withIccProfile('p3')
    .withExif({ IFD0: { WhitePoint: '313/1000 329/1000', Model: 'Camera One' }, IFD2: { Gamma: '22/10' } })
    .withXmp(packet('photoshop:ICCProfile="Adobe RGB (1998)"', '<exif:ColorSpace>65535</exif:ColorSpace>'))
    .jpeg()
    .toBuffer();
  const tagsIf = async (holds: boolean) => {
    const { bytes } = await rewrite(source, 'jpeg', { holds });
    return exifr.parse(bytes, { xmp: true, mergeOutput: false, translateValues: false });
  };
  const [kept, converted] = [await tagsIf(true), await tagsIf(false)];
  expect(kept).toMatchObject({
    photoshop: { ICCProfile: 'Adobe RGB (1998)' },
    ifd0: { WhitePoint: expect.anything() },
  });
  expect(converted).toMatchObject({
    photoshop: { ICCProfile: 'sRGB IEC61966-2.1' },
    exif: { ColorSpace: 1 },
    ifd0: { Model: 'Camera One' },
  });
  expect(converted.ifd0).not.toHaveProperty('WhitePoint');
  const { bytes } = await rewrite(source, 'jpeg', { holds: false });
  expect(await exifr.parse(bytes, { translateValues: false })).toMatchObject({ ColorSpace: 1 });
  expect(bytes.includes('65535')).toBe(false);
});

test("inks are converted as Little CMS converts them, for the browser's sake", async () => {
  const file = await smallPhoto().withIccProfile('cmyk').jpeg().toBuffer();
  const inks = await sharp(file, { ignoreIcc: true })
    .pipelineColourspace('cmyk')
    .toColourspace('cmyk')
    .raw()
    .toBuffer();
  const pixels = { ...reference, data: new Uint8ClampedArray(inks) };
  convertInks(pixels, (await sharp(file).metadata()).icc!);
  expect(likeness(pixels, (await nodeCodec.decode(file)).pixels)).toBeGreaterThan(48);
});
