import jsQR from 'jsqr';
import { describe, expect, test } from 'vitest';
import type { Pixels } from '../../../src/image/pixels.ts';
import { drawComparison } from '../../../src/pipeline/evidence/coarse.ts';
import { drawQr } from '../../../src/pipeline/evidence/qr.ts';
import { drawRegions } from '../../../src/pipeline/evidence/regions.ts';
import { encodePattern } from '../../../src/pipeline/steps.ts';

const colourAt = ({ width, data }: Pixels, x: number, y: number) => [
  ...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3),
];
const base64 = (values: ArrayLike<number>) => Buffer.from(Uint8Array.from(values)).toString('base64');

describe('evidence pictures', () => {
  test('a drawn QR can be scanned', () => {
    const { size, modules } = encodePattern(Buffer.from('scan me'));
    const { data, width, height } = drawQr({
      width: size,
      height: size,
      channels: 1,
      data: base64(modules.map((dark) => (dark ? 0 : 255))),
    });
    expect(jsQR(data, width, height)?.data).toBe('scan me');
  });

  test('regions keep their pixels inside one outline, and the rest is dimmed', () => {
    const grey = {
      width: 100,
      height: 100,
      data: new Uint8ClampedArray(40_000).map((_, at) => (at % 4 < 3 ? 200 : 255)),
    };
    const marked = drawRegions(
      grey,
      [0.2, 0.4].map((x) => ({ x, y: 0.2, width: 0.2, height: 0.2 })),
    );
    for (const x of [20, 39, 40, 59]) expect(colourAt(marked, x, 30)).toEqual([200, 200, 200]);
    for (const x of [19, 60]) expect(colourAt(marked, x, 30)).toEqual([220, 20, 60]);
    expect(colourAt(marked, 80, 80)).toEqual([110, 110, 110]);
    expect(colourAt(grey, 80, 80)).toEqual([200, 200, 200]);
  });

  test('the signed picture is on the left and the seen one on the right, in the signed shape', () => {
    const plain = (colour: number[]) => ({ width: 1, height: 1, channels: 3 as const, data: base64(colour) });
    const picture = drawComparison(
      { signed: plain([255, 0, 0]), seen: plain([0, 0, 255]) },
      { width: 2000, height: 1000 },
    );
    expect(picture.height).toBe(240);
    expect(colourAt(picture, 479, 239)).toEqual([255, 0, 0]);
    expect(colourAt(picture, picture.width - 480, 0)).toEqual([0, 0, 255]);
  });
});
