import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { bytesToHex } from '@noble/hashes/utils.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MetasealError } from '../../../src/errors.ts';
import { generateKeyPair, keyFingerprint, publicKeyOf } from '../../../src/trust/keys/key.ts';
import { parsePrivateKey, parsePublicKey } from '../../../src/trust/keys/parse.ts';
import { encryptedPrivateKeyPem, privateKeyPem, publicKeyPem } from '../../../src/trust/keys/write.ts';
import { nodeKey, SAVED_AS } from './samples.ts';

const key = nodeKey();
const passphrase = 'grüne Wiese 7';
const encrypted = (cipher: string) => key.privateKey.export({ type: 'pkcs8', format: 'pem', cipher, passphrase });
const privateJwk = key.privateKey.export({ format: 'jwk' });
const PRIVATE = {
  'PKCS#8': key.pkcs8,
  SEC1: key.privateKey.export({ type: 'sec1', format: 'pem' }) as string,
  'encrypted PKCS#8': encrypted('aes-256-cbc') as string,
  JWK: JSON.stringify(privateJwk, null, 2),
};
const PUBLIC = {
  SPKI: key.pem,
  JWK: JSON.stringify(key.publicKey.export({ format: 'jwk' }), null, 2),
  base64: key.spki.toString('base64'),
  hex: key.point,
};
const pointOf = async (input: string | Uint8Array) => bytesToHex(publicKeyOf(await parsePrivateKey(input, passphrase)));
const refusal = (code: string, words: RegExp) => ({ code, message: expect.stringMatching(words) });

describe.each(Object.entries(SAVED_AS))('saved as %s', (_, save) => {
  it.each(Object.entries(PRIVATE))('reads a private key in %s', async (_, text) => {
    expect(await pointOf(save(text))).toBe(key.point);
  });
  it.each(Object.entries(PUBLIC))('reads a public key in %s', (_, text) => {
    expect(keyFingerprint(parsePublicKey(save(text)))).toBe(key.fingerprint);
  });
});

it('reads DER, a key pair in one file, a quoted mail and escaped line breaks', async () => {
  expect(await pointOf(key.privateKey.export({ type: 'pkcs8', format: 'der' }))).toBe(key.point);
  expect(await pointOf(key.privateKey.export({ type: 'sec1', format: 'der' }))).toBe(key.point);
  expect(await pointOf(key.pem + key.pkcs8)).toBe(key.point);
  expect(await pointOf(key.pkcs8.replaceAll('\n', '\\n'))).toBe(key.point);
  expect(await pointOf(JSON.stringify({ ...privateJwk, kty: ' ec ', crv: 'p-256' }))).toBe(key.point);
  expect(await pointOf(encrypted('aes-128-cbc'))).toBe(key.point);
  expect(bytesToHex(parsePublicKey(key.spki))).toBe(key.point);
  expect(bytesToHex(parsePublicKey(`Our key:\n${key.pem}Regards`.replace(/^/gm, '> ')))).toBe(key.point);
});

it('writes what Node writes, and an encrypted key that Node opens', async () => {
  const privateKey = await parsePrivateKey(key.pkcs8);
  expect(privateKeyPem(privateKey)).toBe(key.pkcs8);
  expect(publicKeyPem(publicKeyOf(privateKey))).toBe(key.pem);
  const pem = await encryptedPrivateKeyPem(privateKey, passphrase);
  expect(createPrivateKey({ key: pem, passphrase }).export({ format: 'jwk' })).toEqual(privateJwk);
  expect(() => createPrivateKey({ key: pem, passphrase: 'other' })).toThrow();
});

it('keeps the leading zeros of a secret', async () => {
  const { privateKey } = generateKeyPair();
  privateKey.fill(0, 0, 2);
  expect(await parsePrivateKey(privateKeyPem(privateKey))).toEqual(privateKey);
});

describe('refusals name the cause and the remedy', () => {
  const pkcs8 = { type: 'pkcs8', format: 'pem' } as const;
  const rsa = generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey;
  const legacy = key.privateKey.export({ type: 'sec1', format: 'pem', cipher: 'aes-256-cbc', passphrase });
  const foreignSecret = nodeKey().privateKey.export({ format: 'jwk' }).d;

  it.each([
    ['a public key', key.pem, 'public-key-given', /public key.*private\.pem/],
    ['a public JWK', PUBLIC.JWK, 'public-key-given', /public key/],
    ['P-384', nodeKey('P-384').pkcs8, 'key-curve', /P-384.*keygen/],
    ['secp256k1', nodeKey('secp256k1').privateKey.export({ type: 'sec1', format: 'pem' }), 'key-curve', /secp256k1/],
    ['a P-521 JWK', JSON.stringify(nodeKey('P-521').privateKey.export({ format: 'jwk' })), 'key-curve', /P-521/],
    ['Ed25519', generateKeyPairSync('ed25519').privateKey.export(pkcs8), 'key-type', /Ed25519.*keygen/],
    ['RSA', rsa.export(pkcs8), 'key-type', /RSA/],
    ['RSA in PKCS#1', rsa.export({ type: 'pkcs1', format: 'pem' }), 'key-type', /RSA/],
    ['an SSH key', 'ssh-ed25519 AAAAC3Nza me@host', 'key-type', /SSH/],
    ['the old encrypted form', legacy, 'key-encryption', /openssl pkcs8/],
    ['triple DES', encrypted('des-ede3-cbc'), 'key-encryption', /openssl pkcs8/],
    ['an empty file', new Uint8Array(), 'not-a-key', /empty/],
    ['a web page', '<!doctype html><p>Sign in', 'not-a-key', /web page/],
    ['a fingerprint', key.fingerprint, 'not-a-key', /fingerprint/],
    ['a picture', Uint8Array.of(0xff, 0xd8, 0xff, 0xe0), 'text-encoding', /right file/],
    ['a huge file', new Uint8Array(200_000), 'not-a-key', /too large/],
    ['a cut-off file', key.pkcs8.slice(0, 120), 'damaged-key', /END line.*Copy it again/],
    ['a lost line', key.pkcs8.replace(/\n.{64}\n(?=.{1,63}\n-)/, '\n'), 'damaged-key', /cut off/],
    ['halves of two keys', JSON.stringify({ ...privateJwk, d: foreignSecret }), 'damaged-key', /belong together/],
    ['two keys', key.pkcs8 + nodeKey().pkcs8, 'several-keys', /2 keys/],
  ])('%s as a private key', async (_, input, code, words) => {
    await expect(parsePrivateKey(input, passphrase)).rejects.toMatchObject(refusal(code, words));
  });

  it.each(Object.entries(PRIVATE))('%s as a public key', (_, text) => {
    expect(() => parsePublicKey(text)).toThrow(/private key: keep it secret.*public\.pem/);
  });

  it('a point off the curve', () => {
    const spki = Buffer.from(key.spki);
    spki[90] ^= 1;
    expect(() => parsePublicKey(spki)).toThrow(/not a point on P-256/);
  });

  it('a missing passphrase, and every wrong one', async () => {
    const pem = PRIVATE['encrypted PKCS#8'];
    await expect(parsePrivateKey(pem)).rejects.toMatchObject({ code: 'passphrase-needed' });
    for (let guess = 0; guess < 600; guess++) {
      await expect(parsePrivateKey(pem, `guess ${guess}`)).rejects.toMatchObject({ code: 'wrong-passphrase' });
    }
  });
});

describe('any bytes give the right key or a typed error', () => {
  const scalar = new Uint8Array(32).fill(7);
  const point = bytesToHex(publicKeyOf(scalar));
  const texts = [privateKeyPem(scalar), publicKeyPem(publicKeyOf(scalar))];
  const jwk = JSON.stringify(createPrivateKey(texts[0]).export({ format: 'jwk' }));
  const ders = texts.map((pem) => Buffer.from(pem.replace(/-.*-/g, ''), 'base64'));
  const sources = [...ders, ...[...texts, jwk].map((text) => Buffer.from(text))];
  const damaged = fc
    .tuple(fc.constantFrom(...sources), fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 2 }))
    .map(([source, place, cut, insert]) => {
      const at = place % source.length;
      return Buffer.concat([source.subarray(0, at), insert, source.subarray(at + cut)]);
    });

  it.each([
    ['private', pointOf],
    ['public', async (bytes: Uint8Array) => bytesToHex(parsePublicKey(bytes))],
  ])('as a %s key', async (_, read) => {
    const json = fc.json().map((text) => Buffer.from(text));
    await fc.assert(
      fc.asyncProperty(fc.oneof({ arbitrary: damaged, weight: 6 }, fc.uint8Array(), json), async (bytes) => {
        const outcome = await read(bytes).catch((error: unknown) => error);
        if (!(outcome instanceof MetasealError)) expect(outcome).toBe(point);
      }),
      { seed: 7, numRuns: 3000 },
    );
  });
});
