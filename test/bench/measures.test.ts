/** The benchmark's own instruments: a channel that did nothing, or a wrong SSIM, would flatter every figure. */
import { expect, it } from 'vitest';
import type { Pixels } from '../../src/image/pixels.ts';
import { psnrOf } from '../../src/image/psnr.ts';
import { photoPixels } from '../support/photos.ts';
import { CHANNELS, through, VARIANTS } from './channels.ts';
import { edit, EDITS } from './edits.ts';
import { qualityOf } from './quality.ts';
import { seeded } from './random.ts';
import { mapColours, resized } from './raster.ts';

function drawn(shade: (x: number, y: number) => number): Pixels {
  const [width, height] = [64, 48];
  const blank = { width, height, data: new Uint8ClampedArray(4 * width * height).fill(255) };
  return mapColours(blank, (_, at) => shade((at >> 2) % width, Math.floor(at / 4 / width)));
}

const photo = await resized(await photoPixels('coffee'), 300, 200);

it("gives the SSIM that SciPy's Gaussian filter gives", () => {
  const ramp = (x: number, y: number) => 40 + 2 * x + ((x * y) % 13);
  const rippled = drawn((x, y) => ramp(x, y) + ((7 * x + 3 * y) % 11) - 5);
  expect(qualityOf(drawn(ramp), rippled).ssim).toBeCloseTo(0.9132052, 6);
});

it('measures the residual in smooth areas alone', () => {
  const half = (x: number, y: number) => (x < 32 ? 100 : 50 + 100 * ((x + y) % 2));
  const changed = drawn((x, y) => half(x, y) + (x < 32 ? 2 : 9));
  expect(qualityOf(drawn(half), changed)).toMatchObject({ smoothShare: 0.5, smoothResidual: expect.closeTo(2) });
});

it('changes the picture in every channel but the clean one, the same way each time', async () => {
  for (const { name } of [...CHANNELS, ...VARIANTS]) {
    const [first, second] = [await through(name, photo, 'seed'), await through(name, photo, 'seed')];
    expect(Buffer.compare(Buffer.from(first.data), Buffer.from(second.data)), name).toBe(0);
    expect(Buffer.from(first.data).equals(Buffer.from(photo.data)), name).toBe(name === 'clean');
  }
});

it('crops the stated share, and adds the stated noise', async () => {
  for (const seed of 'abcdef') {
    const { width, height } = await through('crop-25', photo, seed);
    expect((width * height) / (photo.width * photo.height)).toBeCloseTo(0.75, 2);
  }
  const grey = drawn(() => 128);
  expect(psnrOf(grey, await through('noise-0.05', grey, 'seed'))).toBeCloseTo(-20 * Math.log10(0.05), 0);
});

it.each(EDITS)('edits the stated share with %s, and nothing outside its region', async (kind) => {
  const { pixels, region, change } = await edit(kind, photo, 0.02, seeded(kind), await photoPixels('cat'));
  expect(region.width * region.height).toBeCloseTo(0.02, 2);
  expect(psnrOf(photo, pixels)).toBeCloseTo(
    10 * Math.log10(255 ** 2 / (change ** 2 * region.width * region.height)),
    3,
  );
});
