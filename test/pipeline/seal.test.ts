import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { chooseCaption } from '../../src/pipeline/choose-caption.ts';
import { sealFile } from '../../src/pipeline/seal.ts';
import { examineFile } from '../../src/pipeline/verify.ts';
import { readPhoto } from '../support/photos.ts';
import { sealOnce } from '../support/sealed.ts';
import { date, seededKeys } from '../support/seeded.ts';
import { privateKey } from '../support/signer.ts';

const runtime = nodeRuntime();
const sized = (width: number, height: number) => sharp(readPhoto('astronaut')).resize(width, height).png().toBuffer();
const plain = (background: object | string) =>
  sharp({ create: { width: 400, height: 300, channels: 4, background } })
    .png()
    .toBuffer();

test.each([
  ['the smallest size', () => sized(256, 256)],
  ['odd sides', () => sized(973, 331)],
  ['pure white', () => plain('white')],
  ['pure black', () => plain('black')],
])('a picture of %s seals, and keeps its size', async (_, make) => {
  const source = await make();
  const { width, height } = await sharp(source).metadata();
  const { bytes } = await sealFile(runtime, source, { privateKey, date });
  expect(await examineFile(runtime, bytes)).toMatchObject({
    picture: { width, height },
    finding: { content: { match: 'same' } },
  });
  const stripped = await examineFile(runtime, await sharp(bytes).toBuffer());
  expect(stripped.finding).toMatchObject({ content: { proof: 'thumbnail' } });
});

test('a stronger seal changes the picture more', async () => {
  const source = await sized(400, 400);
  const psnrs = [];
  for (const strength of ['subtle', 'default', 'strong'] as const)
    psnrs.push((await sealFile(runtime, source, { privateKey, date, strength })).psnr);
  expect(psnrs[0]).toBeGreaterThan(psnrs[1] + 1);
  expect(psnrs[1]).toBeGreaterThan(psnrs[2] + 1);
});

test('sealing again replaces the seal, with a warning', async () => {
  const first = await sealFile(runtime, await sized(400, 400), { privateKey, date, caption: 'first' });
  const second = await sealFile(runtime, first.bytes, { privateKey, date, caption: 'second' });
  expect([first.warnings, second.warnings]).toMatchObject([[], [{ code: 'already-sealed' }]]);
  expect((await examineFile(runtime, second.bytes)).finding).toMatchObject({ claim: { caption: 'second' } });
});

test('a seal with the denser QR replaces one with the usual QR, and the other way round', async () => {
  const caption =
    'Flood water reaches the old market square after three days of rain, and shops along the river stay shut while the army brings sandbags in from Porto.';
  let { bytes } = await sealOnce('coffee');
  for (const [text, modules] of [
    [caption, 85],
    ['Lisbon, 3 May', 53],
  ] as const) {
    const result = await sealFile(runtime, bytes, { privateKey, date, caption: text });
    expect(result).toMatchObject({
      modules,
      warnings: expect.arrayContaining([expect.objectContaining({ code: 'already-sealed' })]),
    });
    ({ bytes } = result);
    const { finding } = await examineFile(runtime, await sharp(bytes).flop().png().toBuffer());
    expect(finding).toMatchObject({ claim: { caption: text }, content: { proof: 'thumbnail' } });
  }
});

test.each([
  ['mirrored', (image) => image.flop()],
  ['cropped', (image) => image.extract({ left: 20, top: 12, width: 866, height: 586 })],
  ['given a border', (image) => image.extend({ top: 30, bottom: 30, left: 30, right: 30, background: 'white' })],
])('a sealed picture that was %s is sealed by another key with a warning', async (_, change) => {
  const source = await sharp(
    await change(sharp((await sealOnce('coffee')).bytes))
      .png()
      .toBuffer(),
  )
    .resize(600)
    .toBuffer();
  const { bytes, warnings } = await sealFile(runtime, source, { ...seededKeys('another'), date, caption: 'mine' });
  expect(warnings.map(({ code }) => code)).toContain('already-sealed');
  expect((await examineFile(runtime, bytes)).finding).toMatchObject({ claim: { caption: 'mine' } });
});

test('a long caption moves to the 85x85 QR, whole and with a warning', async () => {
  const caption = 'Flood water reaches the old market square after three days of rain. '.repeat(4);
  const result = await sealFile(runtime, await sized(700, 700), { privateKey, date, caption });
  expect(result).toMatchObject({ modules: 85, warnings: [{ code: 'dense-qr' }] });
  const mirrored = await sharp(result.bytes).flop().jpeg({ quality: 85 }).toBuffer();
  for (const bytes of [result.bytes, mirrored]) {
    expect((await examineFile(runtime, bytes)).finding).toMatchObject({
      claim: { caption },
      content: { match: 'same' },
    });
  }
  expect((await examineFile(runtime, result.bytes, { quick: true })).finding.kind).toBe('seal');
});

test.each([
  ['too small', () => sized(255, 600), {}, 'picture-too-small'],
  ['with nowhere to put a seal', () => plain({ r: 0, g: 0, b: 0, alpha: 0 }), {}, 'seal-does-not-hold'],
  ['whose caption is too long', () => sized(300, 300), { caption: '漢'.repeat(400) }, 'caption-too-long'],
])('a picture %s is refused', async (_, make, options, code) => {
  await expect(sealFile(runtime, await make(), { privateKey, date, ...options })).rejects.toMatchObject({ code });
});

describe('the caption', () => {
  const model = async () => ' a cat ';
  const crashed = () => Promise.reject(new Error('Out of memory.'));

  test.each([
    [{ caption: 'mine ', describe: model }, 'filed', 'mine ', 'signer', []],
    [{ caption: '', describe: model }, 'filed', '', 'none', []],
    [{ describe: model }, 'filed', 'a cat', 'model', []],
    [{ describe: crashed }, 'filed', 'filed', 'metadata', ['captioner-failed']],
    [{}, '漢'.repeat(400), '', 'none', ['caption-skipped']],
    [{}, undefined, '', 'none', []],
  ])('comes from the first source that has one (%#)', async (options, description, caption, captionSource, codes) => {
    const { warnings, ...chosen } = await chooseCaption({ info: { description } } as never, options);
    expect([chosen, warnings.map(({ code }) => code)]).toEqual([{ caption, captionSource }, codes]);
  });
});
