/** A seeded sample of the benchmark's forgeries, made from one sealed fixture with the public weights. */
import { beforeAll, describe, expect, it } from 'vitest';
import { nodeCodec } from '../../../src/node/codec.ts';
import { nodeRuntime } from '../../../src/node/runtime.ts';
import { through } from '../../bench/channels.ts';
import { edit, EDITS, overlaps } from '../../bench/edits.ts';
import { abusesOfAllowances } from '../../bench/forgeries/allowances.ts';
import { materialsFrom, type Materials } from '../../bench/forgeries/materials.ts';
import { gradientAttack, linearSubstitute } from '../../bench/forgeries/networks.ts';
import { captionOnlyPayload } from '../../bench/forgeries/payloads.ts';
import { residualOf, withBlendedQr, withResiduals, withVisibleQr } from '../../bench/forgeries/residuals.ts';
import { seeded } from '../../bench/random.ts';
import { resized } from '../../bench/raster.ts';
import { CLAIM, embedPayload, PRIVATE_KEY, statusOf, TRUSTED, verdictOf } from '../../bench/signer.ts';
import { photoPixels, PHOTOS } from '../../support/photos.ts';
import { sealOnce } from '../../support/sealed.ts';

const UNREAD = /^(no-seal|damaged|mismatch)$/;

let at: Materials;
beforeAll(async () => {
  const { bytes } = await sealOnce('astronaut', { privateKey: PRIVATE_KEY, ...CLAIM });
  const { pixels } = await nodeCodec.decode(bytes);
  const materials = await materialsFrom(pixels, await photoPixels('coffee'));
  expect(materials, 'the sealed photo verifies').toBeDefined();
  at = materials!;
});

describe('a seal moved to another picture', () => {
  it.each(['cat', 'cameraman', 'galaxies'] as const)('is a mismatch in %s', async (name) => {
    const target = await resized(await photoPixels(name), at.sealed.width, at.sealed.height);
    expect(await statusOf(await embedPayload(target, at.payload))).toBe('mismatch');
  });

  it('is read, and is a mismatch, after a gradient attack on the extractor', async () => {
    const attack = await gradientAttack(nodeRuntime().network);
    expect(await statusOf(await embedPayload(at.other, at.payload, attack))).toBe('mismatch');
  });

  it('does not verify through a substitute network', async () => {
    const substitute = await linearSubstitute(nodeRuntime().network);
    expect(await statusOf(await embedPayload(at.other, at.payload, substitute))).toMatch(UNREAD);
  });

  it('does not verify as averaged residuals or as a 5% blend', async () => {
    const resealed = await embedPayload(at.other, at.payload);
    const residuals = [
      await residualOf(await photoPixels('astronaut'), at.sealed),
      await residualOf(at.other, resealed),
    ];
    const target = await photoPixels('cat');
    expect(await statusOf(await withResiduals(target, residuals))).toMatch(UNREAD);
    expect(await statusOf(await withBlendedQr(target, at.payload))).toBe('no-seal');
  });

  it("is only signature-only with a trusted key's caption-only payload", async () => {
    expect(await statusOf(await embedPayload(at.other, captionOnlyPayload()))).toBe('signature-only');
  });
});

describe('an edit', () => {
  it.each(EDITS.flatMap((kind) => [0.02, 0.1].map((share) => [kind, share] as const)))(
    'by %s of %f of the area is marked after the feed, and the signer is named',
    async (kind, share) => {
      const { pixels, region } = await edit(kind, at.sealed, share, seeded(kind, share), at.other);
      const verdict = await verdictOf(await through('feed', pixels, kind));
      expect(verdict).toMatchObject({ status: 'altered', signer: { publicKey: TRUSTED[0].publicKey } });
      expect(verdict.status === 'altered' && verdict.content.regions.some((mark) => overlaps(mark, region))).toBe(true);
    },
  );

  it.each(['paste', 'erase', 'recolour'] as const)('by %s is not healed by embedding the seal again', async (kind) => {
    const { pixels } = await edit(kind, at.sealed, 0.05, seeded('healed', kind), at.other);
    expect(await statusOf(await embedPayload(pixels, at.payload))).toBe('altered');
  });

  it('does not pass for a crop, a margin or a change of tone', async () => {
    for await (const [name, pixels] of abusesOfAllowances(at, 'astronaut')) {
      expect.soft(await statusOf(pixels), name).not.toBe('verified');
    }
  });
});

it.each(PHOTOS)("finds no seal in %s when it shows a trusted signer's QR", async (name) => {
  expect(await statusOf(await withVisibleQr(await photoPixels(name), at.payload, seeded(name)))).toBe('no-seal');
});
