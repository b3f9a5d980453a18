/** Today's seals in the first release's verifier, and the other way round. */
import sharp from 'sharp';
import { beforeAll, describe, expect, test } from 'vitest';
import { publicKeyPem, verify } from '../../src/index.ts';
import { photoPixels } from '../support/photos.ts';
import { hasRelease, releasedLibrary } from '../support/release.ts';
import { sealOnce } from '../support/sealed.ts';
import { date } from '../support/seeded.ts';
import { privateKey, publicKey } from '../support/signer.ts';

const trust = [publicKeyPem(publicKey)];
const feed = (bytes: Uint8Array) => sharp(bytes).resize(700).jpeg({ quality: 75 }).toBuffer();

describe.runIf(process.env.CI || hasRelease())('the first release', () => {
  let released;
  beforeAll(async () => void (released = await releasedLibrary()));

  test('verifies a seal that is written in format 1, also after a feed', async () => {
    const { bytes, sealFormat, trials } = await sealOnce('coffee', { sealFormat: 1 });
    expect([sealFormat, trials[0]]).toMatchObject([1, { survived: true, proven: false }]);
    for (const copy of [bytes, await feed(bytes)])
      expect((await released.verify(copy, { trust })).status).toBe('verified');
  });

  test('calls format 2 unsupported, also after a feed or a mirror', async () => {
    const { bytes } = await sealOnce('coffee');
    for (const copy of [bytes, await feed(bytes), await sharp(bytes).flop().toBuffer()]) {
      expect(await released.verify(copy, { trust })).toMatchObject({ status: 'unsupported', format: 2 });
    }
  });

  test('writes seals that stay verified, on the outline, unless more is required', async () => {
    const original = await photoPixels('cat');
    const pattern = released.encodePattern(await released.sign(privateKey, original, { date }));
    const sealed = await released.embed(original, pattern);
    expect(await verify(sealed, { trust })).toMatchObject({
      status: 'verified',
      proof: 'outline',
      claim: { format: 1 },
    });
    expect((await verify(sealed, { trust, require: 'thumbnail' })).status).toBe('partial');
  });
});
