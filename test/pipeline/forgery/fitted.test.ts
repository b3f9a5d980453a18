/** Forgers who fit a picture to what was signed before they embed the seal again. */
import { concatBytes } from '@noble/hashes/utils.js';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { nodeCodec } from '../../../src/node/codec.ts';
import { signStatement } from '../../../src/provenance/ecdsa.ts';
import { HEADER_BYTES } from '../../../src/provenance/statement.ts';
import { through } from '../../bench/channels.ts';
import { edit, overlaps } from '../../bench/edits.ts';
import { disguises } from '../../bench/forgeries/disguises.ts';
import { goalsFor } from '../../bench/forgeries/goals.ts';
import { materialsFrom, type Materials } from '../../bench/forgeries/materials.ts';
import { fittedAndSealed } from '../../bench/forgeries/outline.ts';
import { boldestForgery, shareKept, thumbnailDistance } from '../../bench/forgeries/thumbnail.ts';
import { smallCopy } from '../../bench/photos.ts';
import { seeded } from '../../bench/random.ts';
import { mapColours } from '../../bench/raster.ts';
import { CLAIM, embedPayload, PRIVATE_KEY, statusOf, verdictOf } from '../../bench/signer.ts';
import { photoPixels } from '../../support/photos.ts';
import { sealOnce } from '../../support/sealed.ts';

async function materialsOf(name: 'astronaut' | 'rocket') {
  const { pixels } = await nodeCodec.decode((await sealOnce(name, { privateKey: PRIVATE_KEY, ...CLAIM })).bytes);
  return (await materialsFrom(await smallCopy(pixels), await photoPixels('cat')))!;
}

let at: Materials;
beforeAll(async () => void (at = await materialsOf('astronaut')));

test('a picture that is fitted to the outline is never verified, however it is disguised', async () => {
  const statuses = [];
  for (const [name, wanted] of await goalsFor(at, 'astronaut')) {
    const forged = await fittedAndSealed(wanted, at.payload);
    statuses.push(await statusOf(forged));
    if (!name.includes('pasted')) continue;
    for await (const [, pixels] of disguises(forged, at.payload, name)) statuses.push(await statusOf(pixels));
  }
  // The forger does get past the outline, so it is the thumbnail that stops them.
  expect(statuses).toContain('partial');
  expect(statuses).not.toContain('verified');
});

test('what a forger of the thumbnail gets verified looks like the signed picture at that size', async () => {
  const [, [, wanted]] = await goalsFor(at, 'astronaut');
  const forged = (await boldestForgery(at, wanted))!;
  expect(thumbnailDistance(at.sealed, wanted).most).toBeGreaterThan(60);
  expect(thumbnailDistance(at.sealed, forged).most).toBeLessThan(20);
  expect(shareKept(at.sealed, wanted, forged)).toBeLessThan(0.5);
});

test.each([
  ['brightness', [24, 24, 24]],
  ['colour alone', [30, -15, 0]],
])('fine stripes of %s in a sky keep the thumbnail, and pass its ceiling', async (_, swing) => {
  const { sealed } = await materialsOf('rocket');
  const striped = mapColours(sealed, (value, index) => {
    const [x, y] = [(index >> 2) % sealed.width, Math.floor((index >> 2) / sealed.width)];
    const window = Math.max(0, 1 - Math.hypot(x - 180, y - 50) / 14);
    return value + swing[index & 3] * Math.min(1, 2 * window) * Math.sin(x * 1.05);
  });
  expect(await verdictOf(striped)).toMatchObject({ status: 'partial', content: { shortfall: 'sharp-edge' } });
});

test('a small erasure that the outline misses is found by the thumbnail', async () => {
  const found = [];
  for (let seed = 0; seed < 8; seed++) {
    const { pixels, region } = await edit('erase', at.sealed, 0.005, seeded('small', seed), at.other);
    const verdict = await verdictOf(await through('feed', pixels, 'small'));
    if (verdict.status !== 'altered' || verdict.proof !== 'thumbnail') continue;
    found.push(verdict.content.regions.some((mark) => overlaps(mark, region)));
  }
  expect(new Set(found)).toEqual(new Set([true]));
});

test('a well signed statement with any bytes for its thumbnail is partial', async () => {
  const original = await photoPixels('astronaut');
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ minLength: 17, maxLength: 17 }), async (commitment) => {
      const body = at.payload.slice(0, -64);
      body.set(commitment, HEADER_BYTES);
      const sealed = await embedPayload(await smallCopy(original), concatBytes(body, signStatement(body, PRIVATE_KEY)));
      expect(await verdictOf(sealed)).toMatchObject({ status: 'partial', content: { shortfall: 'unrecovered' } });
    }),
    { seed: 1, numRuns: 2 },
  );
});
