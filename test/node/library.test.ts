import { describe, expect, test } from 'vitest';
import * as metaseal from '../../src/index.ts';
import { photoPath, readPhoto } from '../support/photos.ts';

const { privateKey, publicKey } = metaseal.generateKeyPair();
const [privatePem, publicPem] = [metaseal.privateKeyPem(privateKey), metaseal.publicKeyPem(publicKey)];
const { bytes } = await metaseal.seal(photoPath('cat'), { privateKey: privatePem, caption: 'Chelsea' });

describe('the library', () => {
  test.each([
    ['raw bytes', publicKey],
    ['PEM text', publicPem],
    ["a PEM file's bytes", Buffer.from(publicPem)],
  ])('trusts a key given as %s', async (_name, key) => {
    expect(await metaseal.verify(bytes, { trust: [key] })).toMatchObject({
      status: 'verified',
      caption: 'Chelsea',
      picture: { width: 770 },
    });
  });

  test('trusts nobody unasked, and lets a revocation win', async () => {
    expect((await metaseal.verify(bytes)).status).toBe('unknown-signer');
    const revoked = { publicKey: Buffer.from(publicKey).toString('hex').toUpperCase(), trust: 'revoked' as const };
    expect((await metaseal.verify(bytes, { trust: [publicKey, revoked] })).status).toBe('revoked');
  });

  test("takes a picture through the paper's seven steps", async () => {
    const pixels = await metaseal.decodePicture(readPhoto('coffee'));
    const payload = await metaseal.sign(privateKey, pixels, { caption: 'Espresso' });
    const file = await metaseal.encodePng(await metaseal.embed(pixels, metaseal.encodePattern(payload)));
    const recovered = metaseal.decodePattern((await metaseal.extract(file))!)!;
    expect(metaseal.verifySignature(recovered, publicPem)).toMatchObject({ valid: true, caption: 'Espresso' });
    expect(metaseal.verifySignature(recovered, metaseal.generateKeyPair().publicKey).valid).toBe(false);
    expect((await metaseal.verify(file, { trust: [publicKey] })).status).toBe('verified');
  });

  test.each([
    ['file-not-found', 'no/such/file.jpg'],
    ['empty-file', new ArrayBuffer(0)],
    ['bad-pixels', { width: 300, height: 300, data: new Uint8ClampedArray(270_000) }],
  ])('gives the verdict error, with the code %s, for a picture that it cannot use', async (code, picture) => {
    expect(await metaseal.verify(picture)).toMatchObject({ status: 'error', code });
  });

  test('throws a typed error for the wrong kind of key or a misspelt option', async () => {
    for (const options of [
      { privateKey: publicKey },
      { privateKey: publicPem },
      {},
      { privateKey, strength: 'max' },
      { privateKey, format: 'jpg' },
    ]) {
      await expect(metaseal.seal(bytes, options as metaseal.SealOptions)).rejects.toBeInstanceOf(
        metaseal.MetasealError,
      );
    }
    await expect(metaseal.verify(bytes, { trust: [privateKey] })).rejects.toBeInstanceOf(metaseal.MetasealError);
  });
});
