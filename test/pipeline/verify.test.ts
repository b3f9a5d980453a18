import { describe, expect, test } from 'vitest';
import { looksTheSame } from '../../src/compare/similarity.ts';
import { mapPlane, type Pixels } from '../../src/image/pixels.ts';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { embed, encodePattern, extract } from '../../src/pipeline/steps.ts';
import { examinePixels } from '../../src/pipeline/verify.ts';
import { gridFor, encodeGrid } from '../../src/watermark/code/grid.ts';
import { sequence } from '../../src/watermark/code/sequence.ts';
import { residualFor } from '../../src/watermark/embed.ts';
import { addResidual } from '../../src/watermark/residual.ts';
import { imageOf, pixelsOf } from '../bench/raster.ts';
import { payloadFor } from '../bench/signer.ts';
import { photoPixels } from '../support/photos.ts';

const { network } = nodeRuntime();
const original = await photoPixels('coffee');
const { width, height } = original;
const pattern = encodePattern(payloadFor(original));
const sealed = await embed(network, original, { size: pattern.size, modules: Uint8Array.from(pattern.modules) });

async function contentOf(pixels: Pixels | Promise<Pixels>) {
  const { finding } = await examinePixels(network, await pixels);
  if (finding.kind !== 'seal') throw new Error(`Expected a seal, found ${finding.kind}.`);
  return finding.content!;
}

/** sharp mirrors before it turns, whatever the order of the calls. */
const turned = (pixels: Pixels, degrees: number, mirrored = false) =>
  pixelsOf(imageOf(pixels).flop(mirrored).rotate(degrees));
const framed = (pixels: Pixels) =>
  pixelsOf(imageOf(pixels).extend({ top: 31, bottom: 90, left: 12, right: 57, background: '#15202b' }));

function painted(pixels: Pixels, left: number, top: number, side: number, colour: number[]): Pixels {
  const data = pixels.data.slice();
  for (let y = top; y < top + side; y++)
    for (let x = left; x < left + side; x++) data.set(colour, (y * pixels.width + x) * 4);
  return { ...pixels, data };
}

test('the forward pass undoes the inverse pass', async () => {
  const picture = mapPlane({ width: 64, height: 64, data: new Float32Array(64 * 64) }, (_, at) => Math.sin(at * at));
  const { cover, levels } = await network.inverse(picture);
  const back = await network.forward(cover, levels);
  expect(Math.max(...back.data.map((value, at) => Math.abs(value - picture.data[at])))).toBeLessThan(1e-3);
  expect(cover.data).not.toEqual(picture.data);
});

test('extract gives back the embedded pattern, and nothing for the original', async () => {
  expect(await extract(network, sealed)).toEqual(pattern);
  expect(await extract(network, original)).toBeUndefined();
});

test("a later model falls back on this one for this one's seals", async () => {
  const inverse = async (picture) => {
    const { cover, levels } = await network.inverse(picture);
    return { cover, levels: { ...levels, data: levels.data.toReversed() } };
  };
  const later = { ...network, name: 'later', inverse };
  expect((await examinePixels(later, sealed)).finding.kind).toBe('nothing');
  expect(await examinePixels({ ...later, older: network }, sealed)).toMatchObject({
    model: 'inn-1',
    finding: { kind: 'seal' },
  });
});

describe('what was undone is named', () => {
  test('nothing, for the sealed picture itself', async () => {
    expect(await contentOf(sealed)).toMatchObject({ match: 'same', adjustments: [], regions: [], proof: 'thumbnail' });
  });

  test.each(
    [0, 90, 180, 270].flatMap(
      (degrees) =>
        [
          [degrees, true],
          [degrees, false],
        ] as const,
    ),
  )('a turn by %i degrees, mirrored first: %s', async (degrees, mirrored) => {
    const adjustments = [
      ...(mirrored ? [{ kind: 'mirrored' }] : []),
      ...(degrees ? [{ kind: 'turned', degrees }] : []),
    ];
    expect(await contentOf(turned(sealed, degrees, mirrored))).toMatchObject({ match: 'same', adjustments });
  });

  test('a crop, with the share that is missing, also inside margins', async () => {
    const box = { left: Math.round(width * 0.07), top: 0, width: Math.round(width * 0.9), height };
    const cropped = await pixelsOf(imageOf(sealed).extract(box));
    const crop = { kind: 'cropped', missingPercent: 10 };
    expect(await contentOf(cropped)).toMatchObject({ match: 'same', adjustments: [crop] });
    expect(await contentOf(framed(cropped))).toMatchObject({ match: 'same', adjustments: [crop, { kind: 'margins' }] });
  });

  test('a change of tone', async () => {
    const dimmed = pixelsOf(imageOf(sealed).removeAlpha().linear(0.6, 20));
    expect(await contentOf(dimmed)).toMatchObject({ match: 'same', adjustments: [{ kind: 'tone' }] });
  });
});

test('a busy picture that a resampler moved by half a pixel is still read', async () => {
  const next = sequence(1);
  const grain = Uint8ClampedArray.from({ length: 160 * 120 }, () => 255 * next());
  const noise = {
    width: 160,
    height: 120,
    data: Uint8ClampedArray.from({ length: grain.length * 4 }, (_, at) => (at % 4 === 3 ? 255 : grain[at >> 2])),
  };
  const busy = await pixelsOf(imageOf(noise).resize(400).linear(0.6, 50));
  const copy = await embed(network, busy, encodePattern(payloadFor(busy)), { strength: 'subtle' });
  expect((await contentOf(pixelsOf(imageOf(copy).resize(600)))).match).toBe('same');
});

test('a busy object on a plain wall is intact, though the wall is sealed more faintly', async () => {
  const object = await imageOf(original).resize(130, 130).normalise().png().toBuffer();
  const wall = { width: 500, height: 500, data: new Uint8ClampedArray(500 * 500 * 4).fill(255) };
  const scene = await pixelsOf(imageOf(painted(wall, 0, 0, 500, [196, 204, 206, 255])).composite([{ input: object }]));
  const signs = encodeGrid(gridFor(pattern.size), encodePattern(payloadFor(scene)));
  const residual = await residualFor(network, scene, signs, { step: 14, smoothStep: 6.4 });
  expect((await contentOf(addResidual(scene, residual))).match).toBe('same');
});

test('a blank picture that was dimmed is the same picture', async () => {
  const blank = { width: 300, height: 300, data: new Uint8ClampedArray(300 * 300 * 4).fill(255) };
  const copy = await embed(network, blank, encodePattern(payloadFor(blank)));
  expect((await contentOf(pixelsOf(imageOf(copy).removeAlpha().linear(0.55, 0)))).match).toBe('same');
});

describe('the allowances let nothing else through', () => {
  test('an edit is marked where it lies in a turned picture', async () => {
    const edited = painted(await turned(sealed, 90), 40, 60, 70, [20, 200, 90, 255]);
    const { match, regions } = await contentOf(edited);
    expect(match).toBe('altered');
    for (const { x, y } of regions) expect([x < 130 / edited.width, y < 150 / edited.height]).toEqual([true, true]);
  });

  test('something drawn in the margin', async () => {
    const drawn = painted(await framed(sealed), 200, height + 70, 8, [255, 255, 255, 255]);
    const { match, part } = await contentOf(drawn);
    expect([match, part?.y]).toEqual(['same', expect.closeTo(31 / drawn.height)]);
  });

  test('a pale mark in the margin, no stronger than the worst pixel of a ripple', async () => {
    const drawn = painted(await framed(sealed), 200, height + 35, 8, [0x15 + 25, 0x20 + 25, 0x2b + 25, 255]);
    expect((await contentOf(drawn)).part).toBeDefined();
  });

  test('an edit in a picture whose blue is black throughout', async () => {
    const orange = {
      ...original,
      data: original.data.map((value, at) => [120 + value / 8, 60 + value / 8, 0, 255][at % 4]),
    };
    const copy = await embed(network, orange, encodePattern(payloadFor(orange)));
    expect((await contentOf(painted(copy, 200, 120, 150, [150, 90, 0, 255]))).match).toBe('altered');
  });

  test('a stretch', async () => {
    const stretched = pixelsOf(imageOf(sealed).resize(width, Math.round(height * 1.2), { fit: 'fill' }));
    expect(await contentOf(stretched)).toMatchObject({ match: 'altered', adjustments: [{ kind: 'stretched' }] });
  });

  test('transparency that shows only on a dark page', async () => {
    const bright = painted(original, 100, 100, 120, [255, 255, 255, 255]);
    const copy = await embed(network, bright, encodePattern(payloadFor(bright)));
    expect((await contentOf(copy)).match).toBe('same');
    expect((await contentOf(painted(copy, 140, 140, 30, [255, 255, 255, 0]))).match).toBe('altered');
  });

  test("another picture's detail on a faint copy of the signed one", async () => {
    const other = await pixelsOf(imageOf(await photoPixels('astronaut')).resize(width, height));
    const blurred = await pixelsOf(imageOf(other).blur(8));
    const data = original.data.map((value, at) =>
      at % 4 === 3 ? 255 : 110 + 0.15 * value + other.data[at] - blurred.data[at],
    );
    expect((await contentOf(embed(network, { width, height, data }, pattern))).match).not.toBe('same');
  });
});

test('a quick check skips the search, and says so', async () => {
  const mirrored = await turned(sealed, 0, true);
  expect(await examinePixels(network, mirrored, { quick: true })).toMatchObject({
    finding: { kind: 'nothing' },
    quick: true,
  });
  expect((await examinePixels(network, sealed, { quick: true })).finding.kind).toBe('seal');
});

test('a seal that is mostly covered is damaged, and names nobody', async () => {
  const { finding } = await examinePixels(
    network,
    painted(painted(sealed, 0, 0, height - 1, [90, 90, 90, 255]), width - 200, 0, 199, [90, 90, 90, 255]),
  );
  expect(finding).toEqual({ kind: 'traces', qr: { extracted: expect.anything() } });
});

test('renditions look the same until a patch differs', async () => {
  const small = await nodeRuntime().codec.recompress(await pixelsOf(imageOf(original).resize(240)), 'jpeg', 70);
  expect(looksTheSame(small, original)).toBe(true);
  expect(
    looksTheSame(small, painted(original, 300, 200, Math.round(Math.sqrt(width * height) / 10), [90, 120, 90, 255])),
  ).toBe(false);
});
