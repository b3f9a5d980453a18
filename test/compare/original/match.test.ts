/** The comparison alone, with the pose that a watermark would give, a little off. */
import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import type { ContentMatch } from '../../../src/compare/content-match.ts';
import { matchOriginal } from '../../../src/compare/original/match.ts';
import { WHOLE, type Pixels, type Region } from '../../../src/image/pixels.ts';
import { onto } from '../../../src/watermark/sync/homography.ts';
import { ORIENTATIONS } from '../../../src/watermark/sync/placement.ts';
import * as is from '../../bench/distortions.ts';
import { edit, overlaps } from '../../bench/edits.ts';
import { withDetails } from '../../bench/forgeries/details.ts';
import { seeded } from '../../bench/random.ts';
import { cut, imageOf, mapColours, pasted, pixelsOf } from '../../bench/raster.ts';
import * as adjust from '../../bench/wild/adjust.ts';
import { readPhoto } from '../../support/photos.ts';

const LOWER = { match: 'same', adjustments: [], regions: [] } as unknown as ContentMatch;
const feed = is.jpeg(400, 75);
let original: Pixels;
let donor: Pixels;

function match(copy: Pixels, frame: Region = WHOLE, orientation = ORIENTATIONS[0], source = original) {
  const off = { ...frame, x: frame.x + 0.002, height: frame.height * 1.003 };
  const result = matchOriginal(copy, source, { toFile: onto(off), orientation }, LOWER);
  return { ...result, named: result.adjustments.map(({ kind }) => kind) };
}

beforeAll(async () => {
  [original, donor] = await Promise.all(
    (['coffee', 'cat'] as const).map((name) => pixelsOf(sharp(readPhoto(name)).resize(540, 360))),
  );
});

test.each<[string, is.Distortion, string[]]>([
  ['JPEG 50', is.jpeg(is.FULL_SIZE, 50), []],
  ['WebP', is.webp(400, 75), []],
  ['enlarged after a feed', is.inTurn(feed, is.enlarged(2, 'cubic')), []],
  ['a blur', is.blurred(0.9), ['softened']],
  ['an unsharp mask', is.inTurn(adjust.unsharpMask(400, 2, 0.8), feed), ['sharpened']],
  ['less contrast', is.inTurn(is.contrast(0.6), feed), ['tone']],
  ['gamma', is.inTurn(adjust.gamma(0.7), feed), ['curve']],
  ['a tint', is.inTurn(adjust.tinted([0.9, 1, 1.12], 1.1, 'luma'), feed), ['colour']],
  ['black and white', is.inTurn(adjust.blackAndWhite(), feed), ['monochrome']],
  ['round corners', is.inTurn(adjust.roundCorners(0.04, 'white'), feed), ['corners']],
])('%s is the same picture, with the change named', async (name, distort, named) => {
  expect(match(await distort(original, seeded(name)))).toMatchObject({ outcome: 'same', named, regions: [] });
});

test('a turned crop is aligned to a fraction of a pixel, and tells what it shows', async () => {
  const crop = await cut(original, { left: 135, top: 0, width: 405, height: 360 });
  const copy = await feed(await pixelsOf(imageOf(crop).rotate(90)), seeded('crop'));
  const turned = { transposed: true, flippedX: true, flippedY: false };
  const { outcome, adjustments, shown } = match(copy, { x: 0, y: -1 / 3, width: 1, height: 4 / 3 }, turned);
  expect(outcome).toBe('same');
  expect(adjustments).toEqual([
    { kind: 'turned', degrees: 90 },
    { kind: 'cropped', missingPercent: 25 },
  ]);
  expect(Math.abs(540 * Math.min(...shown.map(([x]) => x)) - 135)).toBeLessThan(0.25);
});

test.each(['text', 'pasted object', 'erased object', 'one digit'] as const)('%s is outlined', async (detail) => {
  const { pixels, edits } = await withDetails(original, [detail], seeded(detail), donor);
  const { outcome, regions } = match(await is.jpeg(is.FULL_SIZE, 75)(pixels, seeded(detail)));
  expect(outcome).toBe('altered');
  expect(regions.map((region) => overlaps(region, edits.get(detail)!) && region.width * region.height < 0.02)).toEqual([
    true,
  ]);
});

test('a local change of colour is no filter, and neither is a turn of every hue', async () => {
  const { pixels, region } = await edit('recolour', original, 0.01, seeded('recolour'), donor);
  expect(match(await feed(pixels, seeded('feed'))).regions.some((found) => overlaps(found, region))).toBe(true);
  expect(match(await pixelsOf(imageOf(original).modulate({ hue: 120 }))).outcome).toBe('altered');
});

test('noise around an edit does not raise its tolerance', async () => {
  const box = { left: 200, top: 150, width: 60, height: 60 };
  const noisy = await is.noisy(0.05)(await cut(original, box), seeded('noise'));
  expect(match(pasted(original, noisy, box)).outcome).toBe('altered');
});

test.each<[string, is.Distortion]>([
  ['noise', is.noisy(0.05)],
  ['JPEG 10', is.jpeg(is.FULL_SIZE, 10)],
  ['a heavy blur', is.blurred(3)],
  ['a tiny copy', is.jpeg(180, 90)],
])('%s proves nothing and accuses nobody', async (name, distort) => {
  expect(match(await distort(original, seeded(name))).outcome).toBe('degraded');
});

test('another picture does not pass for noise', () => {
  expect(match(donor).outcome).toBe('altered');
});

test('what shows only on a dark page is a change', () => {
  const white = { width: 40, height: 40, data: new Uint8ClampedArray(6400).fill(255) };
  const source = pasted(original, white, { left: 100, top: 100 });
  const clear = { width: 12, height: 12, data: new Uint8ClampedArray(576) };
  expect(match(pasted(source, clear, { left: 114, top: 114 }), WHOLE, undefined, source).outcome).toBe('altered');
});

test('a transparent original may get a plain background, but no drawing on it', async () => {
  const source = await adjust.masked(original, 150);
  const copy = await adjust.flattened(source, '#15202b');
  expect(match(copy, WHOLE, undefined, source)).toMatchObject({ outcome: 'same', named: ['background'] });
  const drawn = pasted(copy, await cut(donor, { left: 200, top: 100, width: 14, height: 14 }), { left: 8, top: 8 });
  expect(match(drawn, WHOLE, undefined, source).outcome).toBe('altered');
});

test('a picture of one colour matches itself', () => {
  const black = mapColours(original, () => 0);
  expect(match(black, WHOLE, undefined, black).outcome).toBe('same');
});
