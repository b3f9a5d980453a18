/** A seeded sample of the copies in the wild: the seal is found where it lies, and nothing else passes with it. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { describe, expect, test } from 'vitest';
import type { Pixels } from '../../src/image/pixels.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { verify } from '../../src/node/library.ts';
import { edit, overlaps } from '../bench/edits.ts';
import { seeded } from '../bench/random.ts';
import { cut, imageOf, pasted, pixelsOf, resized, type Box } from '../bench/raster.ts';
import { embedPayload } from '../bench/signer.ts';
import { straightened } from '../bench/wild/cuts.ts';
import { drawn, paragraph } from '../bench/wild/drawing.ts';
import { posted, shared } from '../bench/wild/index.ts';
import { LOOKALIKES } from '../bench/wild/lookalikes.ts';
import { collage, desktop, memeBar, phone, story, tenth, type Design } from '../bench/wild/pages.ts';
import { photoPixels } from '../support/photos.ts';
import { sealOnce } from '../support/sealed.ts';
import { publicKey } from '../support/signer.ts';

const pixelsOfSealed = async (name) => (await nodeCodec.decode((await sealOnce(name)).bytes)).pixels;
const [sealed, other] = [await pixelsOfSealed('coffee'), await photoPixels('rocket')];
const { width, height } = sealed;
const trust = [{ publicKey: bytesToHex(publicKey), trust: 'trusted' as const }];

/** Any verdict, with the fields of those that compared a picture. */
async function check(pixels: Pixels | Promise<Pixels | undefined>, options = {}) {
  const result = await verify((await pixels)!, { trust, ...options });
  return result as Extract<typeof result, { content: object }>;
}

async function onPage(design: Design, pixels: Pixels, seed: string) {
  const random = seeded('wild', seed);
  const page = await design(pixels, random, other);
  return { ...page, pixels: await posted(page.pixels, random) };
}

/** To within half a per cent. */
function regionNear(box: Box, file: Pixels) {
  const [x, y] = [box.left / file.width, box.top / file.height].map((share) => expect.closeTo(share, 2));
  return {
    x,
    y,
    width: expect.closeTo(box.width / file.width, 2),
    height: expect.closeTo(box.height / file.height, 2),
  };
}

describe('a picture in a page is partial, and is outlined', () => {
  test.each(Object.entries({ phone: phone(), desktop, story, collage, memeBar, tenth }))('%s', async (name, design) => {
    const { pixels, box } = await onPage(design, sealed, name);
    const result = await check(pixels);
    expect(result).toMatchObject({ status: 'partial', gap: 'part', content: { part: regionNear(box, pixels) } });
    expect(result.others).toBeUndefined();
  });

  test('with the thumbnail as the proof of the part', async () => {
    const page = pasted(await resized(other, width + 600, height + 300), sealed, { left: 517, top: 233 });
    expect(await check(page)).toMatchObject({ status: 'partial', proof: 'thumbnail' });
    expect((await check(page, { quick: true })).status).toBe('no-seal');
  });

  test('also where the feed cropped it', async () => {
    const box = { left: 200, top: 150, width: height, height };
    const words = paragraph(
      seeded('words'),
      { left: 10, top: 10, width: height + 400, height: height + 300 },
      24,
      'black',
    );
    const square = await cut(sealed, { ...box, left: 60, top: 0 });
    const page = pasted(await drawn(height + 500, height + 320, 'white', [words]), square, box);
    expect(await check(page)).toMatchObject({
      status: 'partial',
      content: { part: regionNear(box, page), adjustments: [{ kind: 'cropped' }] },
    });
  });
});

test.each(['portrait', 'reshaped', 'small', 'linear-light', 'any-angle', 'photographed'])(
  'the signer is named after the channel %s',
  async (name) => {
    expect((await check(shared(name, sealed, other, 'coffee'))).status).toMatch(/^(partial|verified)$/);
  },
);

test.each([0.3, 4, 9])('a tilt of %f degrees is measured, and is partial', async (degrees) => {
  const { status, content } = await check(straightened(degrees, degrees)(sealed, () => 0.9));
  expect(status).toBe('partial');
  expect(content.adjustments).toContainEqual({ kind: 'straightened', degrees });
});

test('each of several sealed pictures is reported, and a changed one first', async () => {
  const cat = await pixelsOfSealed('cat');
  const changed = await edit('paste', cat, 0.04, seeded('several'), other);
  const boxes = [
    { left: 0, top: 0, width, height },
    { left: width, top: 40, width: cat.width, height: cat.height },
  ];
  const ground = await drawn(width + cat.width, Math.max(height, cat.height + 40), 'white');
  const file = pasted(pasted(ground, sealed, boxes[0]), changed.pixels, boxes[1]);
  expect(await check(file)).toMatchObject({
    status: 'altered',
    content: { part: regionNear(boxes[1], file) },
    others: [{ status: 'partial', content: { part: regionNear(boxes[0], file) } }],
  });
});

describe('the search lets nothing else through', () => {
  test('text over a picture in a page is marked where it lies in the file', async () => {
    const { pixels: edited, region } = await edit('text', sealed, 0.02, seeded('text'), other);
    const { pixels, box } = await onPage(collage, edited, 'text');
    const { status, content } = await check(pixels);
    const [x, y] = [
      (box.left + region.x * box.width) / pixels.width,
      (box.top + region.y * box.height) / pixels.height,
    ];
    const place = {
      x,
      y,
      width: (region.width * box.width) / pixels.width,
      height: (region.height * box.height) / pixels.height,
    };
    expect([status, content.regions.some((mark) => overlaps(mark, place))]).toEqual(['altered', true]);
  });

  test('a patch in a tilted copy', async () => {
    const patch = await resized(other, 90, 70);
    const tilted = pasted(await straightened(5, 5)(sealed, seeded('tilt')), patch, { left: 30, top: 20 });
    const { status, content } = await check(tilted);
    const place = { x: 30 / tilted.width, y: 20 / tilted.height, width: 90 / tilted.width, height: 70 / tilted.height };
    expect([status, content.regions.some((mark) => overlaps(mark, place))]).toEqual(['altered', true]);
  });

  test('a banner over an edge is no crop, alone or in a page', async () => {
    const banner = await drawn(width, 70, '#b00020', [
      paragraph(seeded('banner'), { left: 9, top: 5, width, height: 60 }, 40, 'white'),
    ]);
    const covered = pasted(sealed, banner, { left: 0, top: height - 70 });
    expect((await check(covered)).status).toBe('altered');
    expect(
      (await check(pasted(await resized(other, width + 500, height + 400), covered, { left: 300, top: 200 }))).status,
    ).toBe('altered');
  });

  test('a moved seal in a page, tilted or cropped', async () => {
    const payload = Buffer.from((await check(sealed)).qr.payload!, 'hex');
    const moved = await embedPayload(await pixelsOf(imageOf(await photoPixels('cat')).resize(width, height)), payload);
    for (const name of ['meme-bar', 'straightened', 'portrait']) {
      expect((await check(shared(name, moved, other, 'moved'))).status, name).toBe('mismatch');
    }
  });

  test.each(Object.entries(LOOKALIKES))('an unsealed %s', async (name, draw) => {
    expect((await check(draw(other, seeded(name), await photoPixels('cat')))).status).toBe('no-seal');
  });
});
