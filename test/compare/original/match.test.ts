/** The comparison alone, with the pose that a watermark would give, a little off. */
import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import type { ContentMatch } from '../../../src/compare/content-match.ts';
import { matchOriginal } from '../../../src/compare/original/match.ts';
import { WHOLE, type Pixels, type Region } from '../../../src/image/pixels.ts';
import { onto, type Homography } from '../../../src/watermark/sync/homography.ts';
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

function square(side: number, level: number): Pixels {
  const data = new Uint8ClampedArray(4 * side * side).map((_, at) => (at % 4 === 3 ? 255 : level));
  return { width: side, height: side, data };
}

const posted = (pixels: Pixels) => is.jpeg(is.FULL_SIZE, 80)(pixels, seeded('posted'));
const rounded = (pixels: Pixels, page: string) => adjust.roundCorners(0.08, page)(pixels, seeded('corners'));

test('black corners on a dark picture are round corners, even if only one of them shows', async () => {
  const dark = mapColours(original, (value, at) => ((at >> 2) % 540 < 270 && at < 4 * 540 * 180 ? 10 + value / 32 : 1));
  expect(match(await posted(await rounded(dark, 'black')), WHOLE, undefined, dark)).toMatchObject({
    outcome: 'same',
    named: ['corners'],
  });
});

test.each([
  ['on the page', 1, 215],
  ['just inside the arc', 15, 255],
])('a mark in a round corner, %s, is outlined alone', async (_, place, level) => {
  const marked = pasted(await rounded(original, 'white'), square(7, level), { left: place, top: place });
  const mark = { x: place / 540, y: place / 360, width: 7 / 540, height: 7 / 360 };
  const { outcome, regions } = match(await posted(marked));
  expect([outcome, regions.map((region) => overlaps(region, mark))]).toEqual(['altered', [true]]);
});

test('an object that is gone from a corner is not excused by an arc that nobody sees', async () => {
  const sky = mapColours(original, (value, at) => (at < 4 * 540 * 60 ? 200 : value));
  const source = pasted(sky, square(8, 30), { left: 1, top: 1 });
  expect(match(await posted(sky), WHOLE, undefined, source).outcome).toBe('altered');
  const { data } = await rounded(sky, '#c2c2c2');
  const faint = mapColours(sky, (value, at) => (at < 4 * 540 * 60 ? data[at] : value));
  expect(match(await posted(faint), WHOLE, undefined, source).outcome).toBe('degraded');
});

test('pale writing in a narrow margin is no plain margin', async () => {
  const framed = await pixelsOf(imageOf(original).extend({ top: 16, background: 'white' }));
  const frame = { x: 0, y: 16 / 376, width: 1, height: 360 / 376 };
  expect(match(await posted(framed), frame)).toMatchObject({ outcome: 'same', named: ['margins'], part: undefined });
  const written = pasted(framed, square(4, 205), { left: 100, top: 6 });
  expect(match(await posted(written), frame).part).toBeDefined();
});

test('a slant does not prove a stretched picture', async () => {
  const matrix = (scale: number) => imageOf(original).affine([1, 0.03, 0, scale], { interpolator: 'bicubic' });
  const outcomeAt = async (scale: number) => {
    const slanted = await pixelsOf(matrix(scale));
    const copy = await cut(slanted, { left: 20, top: 10, width: 500, height: 330 });
    const toFile: Homography = [540 / 500, 10.8 / 500, -20 / 500, 0, (360 * scale) / 330, -10 / 330, 0, 0, 1];
    return matchOriginal(copy, original, { toFile, orientation: ORIENTATIONS[0] }, LOWER).outcome;
  };
  expect([await outcomeAt(1), await outcomeAt(1.15)]).toEqual(['same', 'degraded']);
});

test('a curve that fades only a rare level is named', () => {
  const source = pasted(mapColours(original, (value) => 150 + value / 3), square(40, 20), { left: 200, top: 100 }); // prettier-ignore
  const faded = mapColours(source, (value) => (value < 140 ? 140 - 0.6 * (140 - value) : value));
  const { outcome, named } = match(faded, WHOLE, undefined, source);
  expect(outcome !== 'same' || named.length > 0).toBe(true);
});

test.each([0.006, 0.012])('grain of %s that a codec wiped out is no blur and no loss of contrast', async (grain) => {
  let plain = mapColours(original, () => 150);
  for (const left of [43, 483]) for (const top of [37, 309]) plain = pasted(plain, square(6, 20), { left, top });
  const source = await is.noisy(grain)(plain, seeded('grain'));
  const copy = await is.jpeg(is.FULL_SIZE, 70)(source, seeded('messenger'));
  expect(match(copy, WHOLE, undefined, source)).toMatchObject({ outcome: 'same', named: [] });
});

test('grain that a codec wiped out is no round corner, which would excuse an erasure', async () => {
  const plain = await is.noisy(0.012)(mapColours(original, () => 150), seeded('grain')); // prettier-ignore
  const source = pasted(plain, square(14, 134), { left: 20, top: 20 });
  const { outcome, named } = match(await posted(plain), WHOLE, undefined, source);
  expect([outcome === 'same', named.includes('corners')]).toEqual([false, false]);
});

test('auto-levels that clip a grainy sky leave the same picture', async () => {
  const sky = mapColours(original, (value, at) => (at < 4 * 540 * 60 ? 170 : 60 + value / 3));
  const source = await is.noisy(0.01)(sky, seeded('grain'));
  const copy = await posted(await adjust.autoLevels(false, 0.08)(source, seeded('levels')));
  expect(match(copy, WHOLE, undefined, source).outcome).toBe('same');
});

test('a picture of one colour matches itself', () => {
  const black = mapColours(original, () => 0);
  expect(match(black, WHOLE, undefined, black).outcome).toBe('same');
});
