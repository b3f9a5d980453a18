import { createPrivateKey, createPublicKey, sign as nodeSign, verify as nodeVerify } from 'node:crypto';
import { p256 } from '@noble/curves/nist.js';
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MetasealError } from '../../src/errors.ts';
import { sign, verifySignature } from '../../src/pipeline/steps.ts';
import { plainSignature, signStatement } from '../../src/provenance/ecdsa.ts';
import { decodeStatement, encodeStatement } from '../../src/provenance/statement.ts';
import { readPayload } from '../../src/provenance/read.ts';
import { generateKeyPair } from '../../src/trust/keys/key.ts';
import { privateKeyPem, publicKeyPem } from '../../src/trust/keys/write.ts';
import { photoPixels } from '../support/photos.ts';
import { privateKey, publicKey } from '../support/signer.ts';

const SEEDED = { seed: 1, numRuns: 200 };
const DOMAIN = Buffer.from('\xffmetaseal seal\0', 'latin1');
const pixels = await photoPixels('cat');
const CLAIM = { caption: 'Львів, 2026', date: new Date('2026-03-04T05:06:07Z') };
const payload = sign(privateKey, pixels, CLAIM);
const [body, signature] = [payload.slice(0, -64), payload.slice(-64)];

describe.each([1, 2] as const)('a format %i payload', (sealFormat) => {
  const payload = sign(privateKey, pixels, { ...CLAIM, sealFormat });
  const [body, signature] = [payload.slice(0, -64), payload.slice(-64)];

  test('gives back its claim and its whole key, with no key supplied', () => {
    expect(verifySignature(payload)).toMatchObject({
      valid: true,
      publicKey: bytesToHex(publicKey),
      claim: { caption: 'Львів, 2026', captionSource: 'signer', date: '2026-03-04T05:06:00.000Z', width: pixels.width },
    });
    expect(encodeStatement(decodeStatement(body))).toEqual(body);
  });

  test('is not credited to another key', () => {
    expect(verifySignature(payload, generateKeyPair().publicKey)).toEqual({ valid: false, reason: 'no-matching-key' });
  });

  test('is invalid once a bit changes', () => {
    fc.assert(
      fc.property(fc.nat(payload.length * 8 - 1), (bit) => {
        const changed = payload.with(bit >> 3, payload[bit >> 3] ^ (1 << (bit & 7)));
        expect(verifySignature(changed).valid).toBe(false);
      }),
      { ...SEEDED, numRuns: 60, examples: [[(body.length + 32) * 8 + 7]] },
    );
  });

  test('is invalid with the mirror image of its signature, whatever the recovery bit', () => {
    const { r, s } = p256.Signature.fromBytes(plainSignature(signature));
    const mirrored = new p256.Signature(r, p256.Point.Fn.ORDER - s).toBytes();
    for (const flip of [0, 0x80]) {
      expect(verifySignature(concatBytes(body, mirrored.with(32, mirrored[32] ^ flip))).valid).toBe(false);
    }
  });

  test('of a newer format is told apart from a broken one', () => {
    expect(readPayload(payload.with(1, 3))).toEqual({ kind: 'newer-format', format: 3 });
    expect(readPayload(payload.with(1, 3 - sealFormat))).toEqual({ kind: 'invalid', reason: 'signature' });
    expect(readPayload(payload.with(1, 0))).toEqual({ kind: 'invalid', reason: 'payload' });
  });

  test('that is well signed but malformed is invalid', () => {
    const cut = body.slice(0, 30);
    expect(readPayload(concatBytes(cut, signStatement(cut, privateKey)))).toEqual({
      kind: 'invalid',
      reason: 'payload',
    });
  });
});

describe("against Node's own crypto", () => {
  const dsaEncoding = 'ieee-p1363';

  test('Node accepts our signature', () => {
    const key = createPublicKey(publicKeyPem(publicKey));
    expect(nodeVerify('sha256', concatBytes(DOMAIN, body), { key, dsaEncoding }, plainSignature(signature))).toBe(true);
    expect(nodeVerify('sha256', body, { key, dsaEncoding }, plainSignature(signature))).toBe(false);
  });

  test("we accept Node's signature, under exactly one recovery bit", () => {
    const key = createPrivateKey(privateKeyPem(privateKey));
    const { r, s } = p256.Signature.fromBytes(nodeSign('sha256', concatBytes(DOMAIN, body), { key, dsaEncoding }));
    const order = p256.Point.Fn.ORDER;
    const low = new p256.Signature(r, s > order / 2n ? order - s : s).toBytes();
    const checks = [0, 0x80].map((bit) => verifySignature(concatBytes(body, low.with(32, low[32] | bit)), publicKey));
    expect(checks.filter(({ valid }) => valid)).toHaveLength(1);
  });

  test("we accept the paper's payload as Node signs it, high s and trailing space included", () => {
    const caption = 'a living room ';
    const key = createPrivateKey(privateKeyPem(privateKey));
    let der;
    do der = nodeSign('sha256', Buffer.from(caption), key);
    while (!p256.Signature.fromBytes(der, 'der').hasHighS());
    const paper = (text: string) => Buffer.from(JSON.stringify({ caption: text, signature: der.toString('hex') }));
    expect(verifySignature(paper(caption), publicKey)).toEqual({
      valid: true,
      publicKey: bytesToHex(publicKey),
      caption,
    });
    expect(verifySignature(paper(caption.trim()), publicKey).valid).toBe(false);
    expect(verifySignature(paper(caption)).valid).toBe(false);
  });
});

describe('any bytes', () => {
  const prefixes = [
    [],
    [0xa7],
    [0xa7, 1],
    [0xa7, 2],
    [...body.slice(0, 15).with(2, 12)],
    [...body.slice(0, 15)],
    [...Buffer.from('{"caption":"a","signature":"')],
  ];
  const bytes = fc
    .tuple(fc.constantFrom(...prefixes), fc.uint8Array({ maxLength: 300, size: 'max' }))
    .map(([prefix, rest]) => Uint8Array.of(...prefix, ...rest));

  test('are read without an exception, and never as a seal', () => {
    fc.assert(
      fc.property(bytes, (input) => void expect(['invalid', 'newer-format']).toContain(readPayload(input).kind)),
      SEEDED,
    );
  });

  test('give a statement or a typed error', () => {
    fc.assert(
      fc.property(bytes, (input) => {
        try {
          return decodeStatement(input).outline.luma.data.every(Number.isFinite);
        } catch (error) {
          return error instanceof MetasealError;
        }
      }),
      SEEDED,
    );
  });
});
