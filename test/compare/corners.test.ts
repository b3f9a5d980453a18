import { describe, expect, it } from 'vitest';
import { roundCorners } from '../../src/compare/corners.ts';
import { psnrOf } from '../../src/image/psnr.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { examinePixels } from '../../src/pipeline/verify.ts';
import { AS_SEALED } from '../../src/watermark/sync/placement.ts';
import { FULL_SIZE, jpeg } from '../bench/distortions.ts';
import { seeded } from '../bench/random.ts';
import { cut, mapColours, pasted, resized } from '../bench/raster.ts';
import { flattened, masked } from '../bench/wild/adjust.ts';
import { photoPixels, PHOTOS } from '../support/photos.ts';
import { sealOnce } from '../support/sealed.ts';

const photo = await photoPixels('coffee');
const { width, height } = photo;
const posted = (pixels) => jpeg(FULL_SIZE, 80)(pixels, seeded());
const rounded = async (radius: number, page: string) => flattened(await masked(photo, radius), page);

describe('round corners', () => {
  it.each([
    [12, 'white'],
    [18, '#1d9bf0'],
    [60, 'black'],
    [height / 2, 'white'],
  ])('of %i px on %s are measured, and filled from the picture', async (radius, page) => {
    const copy = await posted(await rounded(radius, page));
    const found = roundCorners(copy, AS_SEALED)!;
    expect(Math.abs(found.radius - radius)).toBeLessThanOrEqual(2);
    expect(psnrOf(photo, found.pixels)).toBeGreaterThan(psnrOf(photo, copy));
  });

  it('are found inside a hairline border', async () => {
    const [inner, outer] = [await masked(photo, 44), await masked(photo, 38)];
    const bordered = mapColours(photo, (value, at) =>
      inner.data[at | 3] > 127 ? value : outer.data[at | 3] > 127 ? 205 : 255,
    );
    expect(Math.abs(roundCorners(await posted(bordered), AS_SEALED)!.radius - 44)).toBeLessThanOrEqual(2);
  });

  it('are found along one side, as on a card', async () => {
    const top = await cut(await rounded(24, 'white'), { left: 0, top: 0, width, height: 40 });
    expect(roundCorners(pasted(photo, top, { left: 0, top: 0 }), AS_SEALED)?.radius).toBeCloseTo(24, -0.5);
  });

  it.each(PHOTOS)('are not found in %s', async (name) => {
    expect(roundCorners(await photoPixels(name), AS_SEALED)).toBeUndefined();
  });

  it('do not pass with a mark in one of them', async () => {
    const mark = await cut(photo, { left: 0, top: 0, width: 6, height: 6 });
    expect(roundCorners(pasted(await rounded(90, 'white'), mark, { left: 10, top: 10 }), AS_SEALED)).toBeUndefined();
  });

  it('do not pass with white in a transparent one', async () => {
    const clear = await masked(photo, 90);
    const white = { width: 6, height: 6, data: new Uint8ClampedArray(6 * 6 * 4).fill(255) };
    expect(roundCorners(clear, AS_SEALED)).toBeDefined();
    expect(roundCorners(pasted(clear, white, { left: 10, top: 10 }), AS_SEALED)).toBeUndefined();
  });

  it('do not pass with another picture in them', async () => {
    const [mask, other] = [await masked(photo, 90), await resized(await photoPixels('astronaut'), width, height)];
    const framed = mapColours(photo, (value, at) => (mask.data[at | 3] > 127 ? value : other.data[at]));
    expect(roundCorners(framed, AS_SEALED)).toBeUndefined();
  });
});

describe('a format 2 seal under round corners', () => {
  const sealed = async () => (await nodeCodec.decode((await sealOnce('coffee')).bytes)).pixels;
  const contentOf = async (pixels) => {
    const { finding } = await examinePixels(nodeRuntime().network, await posted(pixels));
    return finding.kind === 'seal' && finding.content;
  };

  it.each([
    [0.03, 'thumbnail'],
    [0.2, 'outline'],
  ])('of %f of the width is proven by its %s', async (share, proof) => {
    expect(await contentOf(await flattened(await masked(await sealed(), share * width), 'white'))).toMatchObject({
      match: 'same',
      proof,
      adjustments: expect.arrayContaining([{ kind: 'corners' }]),
    });
  });
});
