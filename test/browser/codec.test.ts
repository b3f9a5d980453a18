import { build } from 'esbuild';
import { chromium, type Browser, type Page } from 'playwright-core';
import puppeteer from 'puppeteer-core';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ensureChromium, findCommand } from '../../scripts/chromium.ts';
import type { OutputFormat } from '../../src/image/files/codec.ts';
import { verify } from '../../src/index.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { packagePath } from '../../src/node/package.ts';
import { animation, ENCODINGS, oriented, readEncoding, type Encoding } from '../support/encodings.ts';
import { likeness } from '../support/likeness.ts';
import { readPhoto } from '../support/photos.ts';
import { sealOnce } from '../support/sealed.ts';
import { publicKey } from '../support/signer.ts';

const entryPoints = [packagePath('src/extension/base/codec/codec.ts')];
const [{ text: CODEC }] = (await build({ entryPoints, bundle: true, write: false, globalName: 'bundle' })).outputFiles;

/** A script that decodes a file with the browser's codec and, given a format, writes it back. */
const script = (file: Uint8Array, format?: OutputFormat) => `(async () => {
  ${CODEC}
  const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const file = Uint8Array.from(atob('${Buffer.from(file).toString('base64')}'), (byte) => byte.charCodeAt(0));
  const format = ${JSON.stringify(format)};
  try {
    const decoded = await bundle.browserCodec.decode(file);
    const written = format && (await bundle.browserCodec.write(file, decoded, decoded.pixels, format, async () => true));
    return { info: decoded.info, data: toBase64(written ?? decoded.pixels.data) };
  } catch ({ code, message }) {
    return { code, message };
  }
})()`;

describe("Chromium's codec", () => {
  let browser: Browser;
  let page: Page;
  let sealed: Uint8Array;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: ensureChromium() });
    page = await browser.newPage();
    ({ bytes: sealed } = await sealOnce(await ENCODINGS['interlaced PNG'](), { strength: 'strong' }));
  });
  afterAll(() => browser?.close());

  async function run(file: Uint8Array, format?: OutputFormat) {
    const { info, data, ...error } = await page.evaluate<{ info: { width: number; height: number }; data: string }>(
      script(file, format),
    );
    if (!info) throw error;
    const bytes = Buffer.from(data, 'base64');
    return { info, bytes, pixels: { width: info.width, height: info.height, data: new Uint8ClampedArray(bytes) } };
  }

  /** Chromium treats an AVIF's transparency a little differently, and gives each ink to seven bits. */
  const LEAST_LIKENESS: Partial<Record<Encoding, number>> = { 'transparent AVIF': 34, 'CMYK JPEG': 45 };

  test.each(Object.keys(ENCODINGS) as Encoding[])(
    "gives Node's pixels and verdict for a sealed picture saved as %s",
    async (encoding) => {
      const file = await ENCODINGS[encoding](sealed);
      const [inBrowser, inNode] = await Promise.all([run(file), nodeCodec.decode(file)]);
      expect(inBrowser.info).toEqual(inNode.info);
      expect(likeness(inBrowser.pixels, inNode.pixels)).toBeGreaterThan(LEAST_LIKENESS[encoding] ?? 48);
      const { status } = await verify(inNode.pixels, { trust: [publicKey] });
      expect(status).not.toBe('no-seal');
      expect((await verify(inBrowser.pixels, { trust: [publicKey] })).status).toBe(status);
    },
  );

  // Chromium gives a deep picture's samples to eight bits, which PQ magnifies.
  test.each([
    ['limited-grey.avif', 48],
    ['p3.avif', 48],
    ['pq.avif', 40],
  ])("gives Node's pixels for %s", async (name, least) => {
    const file = readEncoding(name);
    expect(likeness((await run(file)).pixels, (await nodeCodec.decode(file)).pixels)).toBeGreaterThan(least);
  });

  test('reads a JPEG without its end marker', async () => {
    const file = readEncoding('restarts.jpg');
    expect(likeness((await run(file.subarray(0, -2))).pixels, (await run(file)).pixels)).toBe(Infinity);
  });

  test.each(['phone.heic', 'agency.tif'])('sends %s to the command line', async (name) => {
    await expect(run(readEncoding(name))).rejects.toMatchObject({ message: expect.stringContaining('command line') });
  });

  test("gives Node's pixels for every orientation and for an animation", async () => {
    const files = await Promise.all([
      ...[2, 3, 4, 5, 7, 8].map((turn) => oriented(turn)),
      animation('gif'),
      animation('webp'),
    ]);
    for (const file of files) {
      expect(likeness((await run(file)).pixels, (await nodeCodec.decode(file)).pixels)).toBeGreaterThan(48);
    }
  });

  test.each(['jpeg', 'png', 'webp'] as const)('writes %s with the profile and the credits, upright', async (format) => {
    const source = await sharp(readPhoto('cat'))
      .withMetadata({ orientation: 6 })
      .withExifMerge({ IFD0: { Copyright: 'All rights reserved' } })
      .withIccProfile('p3')
      .toBuffer();
    const { bytes } = await run(source, format);
    const [before, after] = await Promise.all([source, bytes].map((file) => sharp(file).metadata()));
    expect(after).toMatchObject({ format, width: 512, height: 770, orientation: 1, icc: before.icc });
    expect(after.exif!.includes('All rights reserved')).toBe(true);
    expect(likeness((await nodeCodec.decode(bytes)).pixels, (await nodeCodec.decode(source)).pixels)).toBeGreaterThan(
      43,
    );
  });

  test.each(['png', 'webp'] as const)('keeps transparency in %s', async (format) => {
    const source = await ENCODINGS['transparent PNG']();
    const { bytes } = await run(source, format);
    const [before, after] = await Promise.all(
      [source, bytes].map((file) => sharp(file).extractChannel(3).raw().toBuffer()),
    );
    expect(after.equals(before)).toBe(true);
  });

  test('refuses what Node refuses, and formats that it cannot write', async () => {
    const photo = readPhoto('cat');
    await expect(run(photo.subarray(0, 30_000))).rejects.toMatchObject({ code: 'truncated-file' });
    await expect(run(Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'))).rejects.toMatchObject({ code: 'svg' });
    for (const format of ['avif', 'gif'] as const) {
      await expect(run(photo, format)).rejects.toMatchObject({ code: 'cannot-write-format' });
    }
  });
});

const firefox = findCommand('firefox-esr') ?? findCommand('firefox');

describe.skipIf(!firefox)("Firefox's codec", () => {
  async function decodeWith(resistFingerprinting: boolean, file: Uint8Array) {
    const extraPrefsFirefox = { 'privacy.resistFingerprinting': resistFingerprinting, 'network.dns.disabled': true };
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: firefox,
      extraPrefsFirefox,
      timeout: 120_000,
    });
    try {
      return (await (await browser.newPage()).evaluate(script(file))) as { code?: string; data: string };
    } finally {
      await browser.close();
    }
  }

  test("gives Node's pixels for a Display P3 photo", async () => {
    const file = await ENCODINGS['Display P3 JPEG']();
    const { pixels } = await nodeCodec.decode(file);
    const data = new Uint8ClampedArray(Buffer.from((await decodeWith(false, file)).data, 'base64'));
    expect(likeness({ ...pixels, data }, pixels)).toBeGreaterThan(45);
  });

  test('gives an error, not scrambled pixels, under resistFingerprinting', async () => {
    expect(await decodeWith(true, readPhoto('cat'))).toMatchObject({ code: 'canvas-blocked' });
  });
});
