import * as ort from 'onnxruntime-web';
import { create } from 'qrcode';
import { describe, expect, test } from 'vitest';
import { createPlane, mapPlane } from '../../../src/image/pixels.ts';
import { examineWithExtractor } from '../../../src/pipeline/extra-extractor.ts';
import { sequence } from '../../../src/watermark/code/sequence.ts';
import { lumaOf, toBands } from '../../../src/watermark/hinet/bands.ts';
import { loadExtractor } from '../../../src/watermark/hinet/extractor.ts';
import { readHiddenQr } from '../../../src/watermark/hinet/hidden-qr.ts';
import { EXTRACTOR, OTHER_NETWORK } from './stand-in.ts';

ort.env.wasm.numThreads = 1;
ort.env.logLevel = 'fatal';

function noisePicture(width, height) {
  const next = sequence(7);
  return {
    width,
    height,
    data: Uint8ClampedArray.from({ length: 4 * width * height }, (_, at) => (at % 4 === 3 ? 255 : 255 * next())),
  };
}

/** A QR stretched over a plane, under noise as strong as itself. */
function drawQr(text, width, height, margin = 0) {
  const { size, data } = create(text, { errorCorrectionLevel: 'M' }).modules;
  const next = sequence(3);
  const cell = (at, length) => Math.floor((at / length) * (size + 2 * margin)) - margin;
  return mapPlane(createPlane(width, height), (_, at) => {
    const [x, y] = [cell(at % width, width), cell(Math.floor(at / width), height)];
    const dark = Math.min(x, y) >= 0 && Math.max(x, y) < size && data[y * size + x];
    return (dark ? 0 : 255) + 300 * (next() - 0.5);
  });
}

test('the bands have HiNet’s order and signs, and give the picture back', () => {
  const data = Uint8ClampedArray.from([1, 2, 9, 4, 8, 9].flatMap((value) => [value, 10 * value, 20 * value, 255]));
  const bands = toBands({ width: 3, height: 2, data });
  expect(bands.map(({ data }) => 255 * data[0])).toEqual(
    [7.5, 2.5, 4.5, 1.5].flatMap((band) => [1, 10, 20].map((scale) => expect.closeTo(band * scale, 3))),
  );
  const grey = 0.299 + 5.87 + 2.28;
  expect([...lumaOf(bands).data]).toEqual([1, 2, 4, 8].map((value) => expect.closeTo(value * grey, 3)));
});

describe('the extractor', () => {
  test('gives the same in tiles as whole, for a network that sees ten cells far', async () => {
    // Each block moves every band ten cells along the diagonal, one way and then the other.
    const run = async ({ bands: { data, dims }, block }) => {
      const [height, width, shift] = [dims[2], dims[3], block.data[0] % 2 ? 10 : -10];
      const inside = (value, length) => value + shift >= 0 && value + shift < length;
      const moved = (at) =>
        inside(at % width, width) && inside(Math.floor(at / width) % height, height)
          ? data[at + shift * (width + 1)]
          : 0;
      return { earlier_bands: { data: data.map((value, at) => (value + moved(at)) / 2) } };
    };
    const extractor = await loadExtractor(
      { Tensor: ort.Tensor, InferenceSession: { create: async () => ({ run }) } },
      new Uint8Array(1),
    );
    const [picture, shares] = [noisePicture(70, 62), []];
    const tiled = await extractor.reveal(picture, { tile: 18, onProgress: (share) => void shares.push(share) });
    expect(tiled).toEqual(await extractor.reveal(picture));
    expect(shares).toEqual(Array.from({ length: 65 }, (_, at) => at / 64));
  });

  test('ends when its progress throws, and refuses a picture that would take too long', async () => {
    const extractor = await loadExtractor(ort, EXTRACTOR);
    const onProgress = (share) => (share > 0 ? Promise.reject(new Error('cancelled')) : undefined);
    await expect(extractor.reveal(noisePicture(8, 8), { onProgress })).rejects.toThrow('cancelled');
    await expect(extractor.reveal({ width: 3000, height: 2000 })).rejects.toMatchObject({
      code: 'extractor-picture-too-large',
    });
  });

  test.each([
    ['another shape', OTHER_NETWORK],
    ['cut short', EXTRACTOR.subarray(0, 100_000)],
    ['no ONNX model', new Uint8Array(0)],
    ['PyTorch checkpoint', Buffer.from('PK\x03\x04')],
  ])('names a file that is wrong: %s', async (reason, file) => {
    await expect(loadExtractor(ort, file)).rejects.toMatchObject({
      code: 'extractor-unusable',
      message: expect.stringContaining(reason),
    });
  });
});

describe('the hidden QR', () => {
  test.each([
    [20, 300, 300, 0],
    [180, 420, 290, 0],
    [450, 512, 512, 0],
    [60, 500, 400, 4],
  ])('of %i letters is read at %ix%i with a margin of %i', (length, width, height, margin) => {
    const text = 'seal'.repeat(length / 2).slice(0, length);
    expect(Buffer.from(readHiddenQr(drawQr(text, width, height, margin)).payload).toString()).toBe(text);
  });

  test('that is no seal accuses nobody, and neither does a blank', async () => {
    for (const revealed of [drawQr('a menu', 200, 200), mapPlane(createPlane(99, 99), () => NaN)]) {
      expect(await examineWithExtractor({ reveal: async () => revealed }, noisePicture(2, 2))).toBeUndefined();
    }
  });
});
