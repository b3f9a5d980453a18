/** The `exact` rung, and the manifest that sealing writes. One seal is shared: only manifests are made afresh. */
import { hexToBytes } from '@noble/hashes/utils.js';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { verify, type VerifyResult } from '../../../src/index.ts';
import { nodeC2pa } from '../../../src/node/c2pa.ts';
import { describeLead } from '../../../src/pipeline/credentials/wording.ts';
import { addCredentials, type CredentialOptions } from '../../../src/pipeline/credentials/write.ts';
import { describeVerdict } from '../../../src/pipeline/verdict/wording.ts';
import { manifestRange } from '../../../src/provenance/c2pa/blocks.ts';
import { certificatePem, selfMadeChain } from '../../../src/provenance/c2pa/certificate.ts';
import { sealAssertions } from '../../../src/provenance/c2pa/seal-binding.ts';
import {
  credentialsOf,
  inserted,
  IPTC,
  issuer,
  jpegSegment,
  MADE_BY_AI,
  OPENED,
  smallPicture,
  STUDIO,
  withManifest,
  xmpPacket,
} from '../../support/manifests.ts';
import { sealOnce } from '../../support/sealed.ts';
import { privateKey, publicKey } from '../../support/signer.ts';

const check = (file: Uint8Array) => verify(file, { trust: [publicKey] });
const leadOf = (result: VerifyResult) => describeLead(describeVerdict(result), result, result);

function withoutManifest(file: Uint8Array) {
  const { start = 0, length = 0 } = manifestRange(file) ?? {};
  return Buffer.concat([file.subarray(0, start), file.subarray(start + length)]);
}

const bare = withoutManifest((await sealOnce('coffee')).bytes);
const stripped = await check(bare);
if (stripped.status !== 'verified') throw new Error(`The sample is ${stripped.status}.`);
const payload = hexToBytes(stripped.qr.payload!);
const source = await smallPicture();

async function credit(bytes: Uint8Array, from: Uint8Array = source, options: Partial<CredentialOptions> = {}) {
  const sealed = { bytes, payload, caption: 'Lisbon, 3 May' };
  const result = await addCredentials(nodeC2pa, from, sealed, { privateKey, ...options });
  return { ...result, bytes: Buffer.from(result.bytes) };
}

const { bytes: exact } = await credit(bare);
const lower = { status: 'verified', proof: stripped.proof };

test('without its manifest, a file proves less', () => {
  expect(['thumbnail', 'outline']).toContain(stripped.proof);
  expect(stripped.credentials).toBeUndefined();
});

test.each(['jpeg', 'png', 'webp', 'avif'] as const)('a %s file signed by the seal’s key is exact', async (format) => {
  const file = await sharp(bare).toFormat(format, { quality: 95, effort: 1 }).toBuffer();
  const { bytes } = await credit(file);
  expect(await verify(bytes, { trust: [publicKey], require: 'exact' })).toMatchObject({
    status: 'verified',
    proof: 'exact',
    credentials: { state: 'valid', seal: 'own', caption: 'Lisbon, 3 May', ai: false },
  });
  if (format !== 'avif') return;
  // C2PA's own hash leaves out the list of brands.
  bytes[15] ^= 1;
  expect(await check(bytes)).toMatchObject({ ...lower, content: { shortfall: 'file-edited' } });
});

test('edited metadata steps down, names the cause, and accuses nobody', async () => {
  const result = await check(inserted(exact, 2, jpegSegment(0xfe, 'Filed under coffee')));
  expect(result).toMatchObject({ ...lower, content: { shortfall: 'metadata-edited' } });
  expect(leadOf(result)).toMatchObject({ headline: 'Verified', tone: 'good', notes: [] });
  expect(leadOf(result).proof).toContain('metadata was edited');
});

test('a manifest moved onto another encoding of the picture is not exact', async () => {
  const { start, length } = manifestRange(exact)!;
  const other = await sharp(bare).jpeg({ quality: 92 }).toBuffer();
  const result = await check(inserted(other, 2, exact.subarray(start, start + length)));
  expect(result).toMatchObject({ ...lower, content: { shortfall: 'file-edited' } });
});

test('nothing can hide in the bytes that the hash leaves out', async () => {
  // The manifest states its own hash here, so that its exclusion can be wider than itself.
  const chain = selfMadeChain(privateKey);
  const assertions = sealAssertions(payload, chain[0], bare);
  const hash = [...new Uint8Array(await crypto.subtle.digest('SHA-256', bare))];
  const sign = (length: number) => {
    const data = {
      alg: 'sha256',
      hash,
      pad: [],
      name: 'manifest',
      exclusions: [{ start: manifestRange(exact)!.start, length }],
    };
    return withManifest(bare, {
      by: { privateKey, chain },
      assertions: [...assertions, { label: 'c2pa.hash.data', data, created: true }],
    });
  };
  const { start, length } = manifestRange(await sign(4000))!;
  expect(await check(await sign(length))).toMatchObject({ proof: 'exact' });
  const comment = jpegSegment(0xfe, 'unsigned');
  expect(await check(inserted(await sign(length + comment.length), start + length, comment))).toMatchObject(lower);
});

describe('another key', () => {
  const [ownCertificate] = selfMadeChain(privateKey);

  test.each([
    ['its own certificate', STUDIO.chain[0]],
    ['the seal’s certificate', ownCertificate],
  ])('that names the seal and %s is not exact', async (_, certificate) => {
    const file = await withManifest(bare, { assertions: sealAssertions(payload, certificate, bare) });
    const result = await check(file);
    expect(result).toMatchObject({ ...lower, credentials: { state: 'valid', seal: 'other-key' } });
    expect(leadOf(result).notes).toEqual([expect.stringContaining('another key signed them')]);
  });

  test('that puts the seal’s certificate first in its chain is not exact', async () => {
    const by = { privateKey: STUDIO.privateKey, chain: [ownCertificate, ...STUDIO.chain] };
    const file = await withManifest(bare, { by, assertions: sealAssertions(payload, ownCertificate, bare) });
    expect(await check(file)).toMatchObject({ ...lower, credentials: { problem: 'broken' } });
  });

  test('that signs over the exact file is not exact', async () => {
    expect(await check(await withManifest(bare, { parent: exact }))).toMatchObject(lower);
  });
});

test('the seal’s key, for another seal, is not exact', async () => {
  const sealed = { bytes: bare, payload: Uint8Array.of(1), caption: '' };
  const { bytes } = await addCredentials(nodeC2pa, source, sealed, { privateKey });
  expect(await check(bytes)).toMatchObject({ ...lower, credentials: { seal: 'not-found' } });
});

test('the seal’s key cannot make an altered picture green', async () => {
  const { width, height } = await sharp(bare).metadata();
  const patch = { create: { width: width >> 2, height: height >> 2, channels: 3, background: 'blue' } } as const;
  const altered = await sharp(bare)
    .composite([{ input: patch }])
    .jpeg({ quality: 95 })
    .toBuffer();
  const result = await check((await credit(altered)).bytes);
  expect(result).toMatchObject({ status: 'altered', credentials: { state: 'valid' } });
  expect(result).not.toMatchObject({ proof: 'exact' });
  expect(leadOf(result).notes).toEqual([expect.stringContaining('disagree')]);
});

test('a certificate that has since expired still proves the bytes', async () => {
  const chain = selfMadeChain(privateKey, { until: '20200101000000Z' });
  const file = await withManifest(bare, {
    by: { privateKey, chain },
    assertions: sealAssertions(payload, chain[0], bare),
  });
  expect(await check(file)).toMatchObject({ proof: 'exact', credentials: { problem: 'expired' } });

  const assertions = sealAssertions(payload, chain[0], bare);
  for (const by of [{ privateKey: STUDIO.privateKey, chain }, issuer('Old Studio', '20200101000000Z')]) {
    expect(await check(await withManifest(bare, { by, assertions }))).toMatchObject(lower);
  }
});

test('a manifest over the limits leaves the seal its verdict', async () => {
  const store = jpegSegment(0xeb, `JP\0\0\0\0\0\0\0\0\0\0jumb....jumdc2pa${'jumdc2ma'.repeat(500)}`);
  expect(await check(inserted(bare, 2, store))).toMatchObject({ ...lower, credentials: { problem: 'too-large' } });
});

describe('the manifest', () => {
  test('claims only that a file was opened and watermarked', async () => {
    const { actions, date } = (await credentialsOf(exact))!;
    expect(actions?.map(({ action, sourceType }) => [action, sourceType])).toEqual([
      ['c2pa.opened', undefined],
      ['c2pa.watermarked.bound', undefined],
    ]);
    expect(date).toBeUndefined();
    expect(exact.includes('c2pa.soft-binding')).toBe(true);
  });

  test('keeps an earlier one as its ingredient', async () => {
    const { bytes, warnings } = await credit(source, await withManifest(source, { actions: [MADE_BY_AI] }));
    expect(warnings).toEqual([]);
    expect(await credentialsOf(bytes)).toMatchObject({
      aiRole: 'made',
      ingredients: [{ issuer: 'Example Studio', state: 'valid', relationship: 'parentOf' }],
    });
  });

  test('repeats an AI label, and without it the loss is named', async () => {
    const xmp = xmpPacket(`<rdf:Description e:DigitalSourceType="${IPTC}trainedAlgorithmicMedia"/>`);
    const labelled = inserted(source, 2, jpegSegment(0xe1, `http://ns.adobe.com/xap/1.0/\0${xmp}`));
    expect(await credentialsOf((await credit(source, labelled)).bytes)).toMatchObject({ ai: true });
    expect((await credit(source, labelled, { credentials: false })).warnings).toMatchObject([
      { code: 'ai-label-lost' },
    ]);
  });

  test('brings no location back through an ingredient, and keeps its AI label', async () => {
    const data = { '@context': { exif: 'http://ns.adobe.com/exif/1.0/' }, 'exif:GPSLatitude': '38,42.6N' };
    const assertions = [{ label: 'c2pa.metadata', kind: 'Json', data }];
    const located = await withManifest(source, { actions: [MADE_BY_AI], assertions });
    const edited = await withManifest(source, { parent: located, actions: [OPENED] });
    expect((await credit(source, edited)).bytes.includes('38,42.6N')).toBe(true);

    const { bytes, warnings } = await credit(source, edited, { stripLocation: true });
    expect(bytes.includes('38,42.6N')).toBe(false);
    expect(warnings).toEqual([{ code: 'content-credentials', message: expect.stringContaining('location') }]);
    expect(await credentialsOf(bytes)).toMatchObject({ state: 'valid', ai: true });

    const placeless = await credit(source, await withManifest(source), { stripLocation: true });
    expect(await credentialsOf(placeless.bytes)).toMatchObject({ ingredients: [{ issuer: 'Example Studio' }] });
  });

  test('takes the signer’s own certificate, in any order', async () => {
    const [leaf] = selfMadeChain(privateKey, { name: 'Picture desk' });
    const { bytes } = await credit(bare, source, { certificate: STUDIO.root + certificatePem(leaf) });
    expect(await check(bytes)).toMatchObject({ proof: 'exact', credentials: { issuer: 'Picture desk' } });
  });

  test.each([
    ['certificate-mismatch', STUDIO.root],
    ['bad-certificate', 'not a certificate'],
    ['certificate-refused', selfMadeChain(privateKey, { until: '20200101000000Z' })[0]],
    ['certificate-refused', selfMadeChain(privateKey)[1]],
  ])('refuses a certificate with %s', async (code, certificate) => {
    await expect(credit(source, source, { certificate })).rejects.toMatchObject({ code });
  });
});
