import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import type { OutputFormat, SealCheck } from '../../../src/image/files/codec.ts';
import { lossWarnings } from '../../../src/image/files/losses.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { ENCODINGS, type Encoding } from '../../support/encodings.ts';
import { likeness } from '../../support/likeness.ts';

/** Writes the picture back two grey levels darker, as a stand-in for a seal. */
async function rewrite(encoding: Encoding, format?: OutputFormat, holds: SealCheck = async () => true) {
  const source = await ENCODINGS[encoding]();
  const original = await nodeCodec.decode(source);
  const sealed = {
    ...original.pixels,
    data: original.pixels.data.map((value, at) => (at % 4 < 3 ? value - 2 : value)),
  };
  const bytes = await nodeCodec.write(source, original, sealed, format ?? nodeCodec.outputFormat(original.info), holds);
  const written = await nodeCodec.decode(bytes);
  const warnings = lossWarnings(original, written).map(({ code }) => code);
  return { source, sealed, bytes, written, warnings, metadata: await sharp(bytes).metadata() };
}

describe('writing', () => {
  test.each(Object.keys(ENCODINGS) as Encoding[])('adds little error to a %s', async (encoding) => {
    const { sealed, written } = await rewrite(encoding);
    expect(likeness(written.pixels, sealed)).toBeGreaterThan(43);
  });

  test.each(['jpeg', 'png'] as const)('keeps grey grey in %s', async (format) => {
    expect((await rewrite('grey JPEG', format)).metadata.channels).toBe(1);
  });

  test.each(['png', 'webp'] as const)('keeps transparency exactly in %s', async (format) => {
    const { source, bytes, warnings } = await rewrite('transparent PNG', format);
    const [before, after] = await Promise.all(
      [source, bytes].map((file) => sharp(file).extractChannel(3).raw().toBuffer()),
    );
    expect(after.equals(before)).toBe(true);
    expect(warnings).toEqual([]);
  });

  test.each(['jpeg', 'gif'] as const)('warns that %s cannot keep soft transparency', async (format) => {
    const { warnings } = await rewrite('transparent PNG', format);
    expect(warnings).toEqual(['transparency-lost']);
  });

  test('lays transparency on white for JPEG', async () => {
    const { written, sealed } = await rewrite('transparent PNG', 'jpeg');
    expect(likeness(written.pixels, sealed)).toBeGreaterThan(43);
  });

  test('keeps the low bits of a 16-bit PNG', async () => {
    const { source, bytes } = await rewrite('16-bit PNG');
    const [before, after] = await Promise.all(
      [source, bytes].map((file) => sharp(file).toColourspace('rgb16').raw({ depth: 'ushort' }).toBuffer()),
    );
    const changes = new Set(
      Array.from({ length: 5000 }, (_, at) => after.readUInt16LE(2 * at) - before.readUInt16LE(2 * at)),
    );
    expect(changes).toEqual(new Set([-512]));
    expect(after.readUInt16LE(200) & 255).toBe(100);
  });

  test.each(['jpeg', 'png', 'webp', 'avif'] as const)('keeps a wide-gamut profile in %s', async (format) => {
    const { source, metadata, written, sealed, warnings } = await rewrite('Display P3 JPEG', format);
    expect(metadata.icc).toEqual((await sharp(source).metadata()).icc);
    expect(likeness(written.pixels, sealed)).toBeGreaterThan(42);
    expect(warnings).toEqual([]);
  });

  test.each([0, 1])('converts to sRGB, and says so, if check %i of the seal fails', async (failing) => {
    let checks = 0;
    const { metadata, written, sealed, warnings } = await rewrite(
      'Display P3 JPEG',
      'png',
      async () => checks++ !== failing,
    );
    expect(metadata.hasProfile).toBe(false);
    expect(likeness(written.pixels, sealed)).toBe(Infinity);
    expect(warnings).toEqual(['converted-to-srgb']);
  });

  test('turns CMYK into sRGB, and says so', async () => {
    const { metadata, warnings } = await rewrite('CMYK JPEG');
    expect(metadata).toMatchObject({ space: 'srgb', hasProfile: false });
    expect(warnings).toEqual(['converted-from-cmyk']);
  });

  test('writes a GIF as PNG unless asked for a GIF', async () => {
    expect((await rewrite('GIF')).metadata.format).toBe('png');
    expect((await rewrite('GIF', 'gif')).metadata.format).toBe('gif');
  });

  test('refuses a picture too long for WebP, and names another format', async () => {
    const source = await sharp({ create: { width: 16_384, height: 2, channels: 3, background: 'grey' } })
      .png()
      .toBuffer();
    const original = await nodeCodec.decode(source);
    await expect(nodeCodec.write(source, original, original.pixels, 'webp')).rejects.toThrow(/16383.*JPEG or PNG/);
  });
});
