/** A seeded sample of the benchmark's filters: each is named, and hides neither an edit nor a moved seal. */
import { beforeAll, describe, expect, it } from 'vitest';
import type { Pixels } from '../../src/image/pixels.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { cropped, type Distortion } from '../bench/distortions.ts';
import { edit, overlaps } from '../bench/edits.ts';
import { seeded } from '../bench/random.ts';
import { mapColours, resized } from '../bench/raster.ts';
import { embedPayload, seal, verdictOf } from '../bench/signer.ts';
import * as is from '../bench/wild/adjust.ts';
import { posted } from '../bench/wild/index.ts';
import { photoPixels, readPhoto } from '../support/photos.ts';

const CASES = [
  ['gamma', is.gamma(0.65), 'curve', 'text'],
  ['a warm tint', is.tinted([1.1, 1, 0.88], 1.2, 'lch'), 'colour', 'recolour'],
  ['a cold tint', is.tinted([0.9, 1, 1.12], 1.2, 'luma'), 'colour', 'clone'],
  ['black and white', is.blackAndWhite(), 'monochrome', 'paste'],
  ['sharpening', is.unsharpMask(1000, 2, 0.8), 'sharpened', 'erase'],
  ['round corners', is.roundCorners(0.08, '#1d9bf0'), 'corners', 'paste'],
] as const;

let sealed: Pixels, other: Pixels, replayed: Pixels;
beforeAll(async () => {
  sealed = (await nodeCodec.decode((await seal(readPhoto('astronaut'), { sealFormat: 1 })).bytes)).pixels;
  other = await resized(await photoPixels('coffee'), sealed.width, sealed.height);
  const { qr } = (await verdictOf(sealed)) as { qr: { payload: string } };
  replayed = await embedPayload(other, Buffer.from(qr.payload, 'hex'));
});

const after = async (change: Distortion, pixels: Pixels) =>
  verdictOf(await posted(await change(pixels, seeded()), seeded()));

describe.each(CASES)('%s', (name, filter, kind, editKind) => {
  it('is named, and is green only if the outline needed no allowance', async () => {
    expect(await after(filter, sealed)).toMatchObject({
      status: kind === 'sharpened' ? expect.stringMatching(/^(verified|partial)$/) : 'partial',
      content: { adjustments: expect.arrayContaining([expect.objectContaining({ kind })]) },
    });
  });

  it(`leaves an edit by ${editKind} marked, and little else`, async () => {
    const { pixels, region } = await edit(editKind, sealed, editKind === 'recolour' ? 0.05 : 0.02, seeded(name), other);
    const verdict = await after(filter, pixels);
    const marks = verdict.status === 'altered' ? verdict.content.regions : [];
    expect(marks.some((mark) => overlaps(mark, region))).toBe(true);
    expect(marks.reduce((area, { width, height }) => area + width * height, 0)).toBeLessThan(0.2);
  });

  it('does not make a moved seal fit', async () => {
    expect((await after(filter, replayed)).status).toBe('mismatch');
  });
});

it.each([3, 5])('marks an erasure where a tint wears the seal, but never that much (place %i)', async (seed) => {
  const { pixels, region } = await edit('erase', sealed, 0.02, seeded(seed), other);
  const verdict = await after(is.tinted([1.1, 1, 0.88], 1.2, 'lch'), pixels);
  expect(verdict.status === 'altered' && verdict.content.regions.some((mark) => overlaps(mark, region))).toBe(true);
});

it.each([5, 9])('marks an erasure in black and white by the texture that it took (place %i)', async (seed) => {
  const { pixels, region } = await edit('erase', sealed, 0.02, seeded(seed), other);
  const verdict = await after(is.blackAndWhite(), pixels);
  expect(verdict.status === 'altered' && verdict.content.regions.some((mark) => overlaps(mark, region))).toBe(true);
});

it('marks an object that keeps its colour in a black-and-white copy', async () => {
  const grey = await is.blackAndWhite([0.299, 0.587, 0.114])(sealed, seeded());
  const inSuit = (at: number) =>
    Math.hypot(((at >> 2) % sealed.width) / sealed.width - 0.3, (at >> 2) / sealed.width / sealed.height - 0.7) < 0.08;
  const verdict = await verdictOf(mapColours(grey, (value, at) => (inSuit(at) ? sealed.data[at] : value)));
  expect(verdict).toMatchObject({
    status: 'altered',
    content: { adjustments: expect.arrayContaining([{ kind: 'monochrome' }]) },
  });
});

it('names sharpening beside an edit only if there was some', async () => {
  const cat = (await nodeCodec.decode((await seal(readPhoto('cat'))).bytes)).pixels;
  const { pixels } = await edit('text', cat, 0.06, seeded(), other);
  const [plain, sharp] = [await verdictOf(pixels), await after(is.unsharpMask(1000, 2, 0.8), pixels)];
  expect(plain).toMatchObject({ status: 'altered', content: { adjustments: [] } });
  expect(sharp).toMatchObject({ status: 'altered', content: { adjustments: [{ kind: 'sharpened' }] } });
});

it('is partial after a crop beyond the limit of format 1', async () => {
  expect(await after(cropped(0.44), sealed)).toMatchObject({
    status: 'partial',
    content: { adjustments: [{ kind: 'cropped' }] },
  });
});
