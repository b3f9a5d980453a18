/** Getting an original: from files, folders and a host, by the library and the command line. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bytesToHex } from '@noble/hashes/utils.js';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { drawEvidence } from '../../../src/node/cli/evidence.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { decodePicture, extract, verify } from '../../../src/node/library.ts';
import { originalFinder } from '../../../src/node/originals.ts';
import { nodeRuntime } from '../../../src/node/runtime.ts';
import { addCredentials } from '../../../src/pipeline/credentials/write.ts';
import { publishedName, whyNotOriginal } from '../../../src/pipeline/original/candidates.ts';
import { compareWithOriginals } from '../../../src/pipeline/original/compare.ts';
import { fetchOriginal } from '../../../src/pipeline/original/fetch.ts';
import type { SealResult } from '../../../src/pipeline/seal.ts';
import { decodePattern } from '../../../src/pipeline/steps.ts';
import { examineFile } from '../../../src/pipeline/verify.ts';
import type { KnownSigner } from '../../../src/trust/known-signer.ts';
import { jpeg } from '../../bench/distortions.ts';
import { overlaps } from '../../bench/edits.ts';
import { withDetails } from '../../bench/forgeries/details.ts';
import { fittedToThumbnail } from '../../bench/forgeries/thumbnail.ts';
import { seeded } from '../../bench/random.ts';
import { startSite, type Site } from '../../browser/harness/server.ts';
import { jsonLines, runCli } from '../../support/cli.ts';
import { readPhoto } from '../../support/photos.ts';
import { sealOnce } from '../../support/sealed.ts';
import { seededKeys } from '../../support/seeded.ts';
import { fingerprint, privateKey, publicKey, signerFolder } from '../../support/signer.ts';

const trust = [publicKey];
let sealed: SealResult;
let payload: Uint8Array;
let crop: Buffer;
let seal: { payload: string; publicKey: string };
let host: Site;

/** The sealed pixels in another file, with a manifest by `key` that names a payload. */
async function signed(file: Uint8Array, key = privateKey, named = payload) {
  const content = { bytes: file, payload: named, caption: '' };
  return (await addCredentials(nodeRuntime().c2pa, readPhoto('coffee'), content, { privateKey: key })).bytes;
}

beforeAll(async () => {
  [sealed, host] = await Promise.all([sealOnce('coffee'), startSite()]);
  payload = decodePattern((await extract(sealed.bytes))!)!;
  seal = { payload: bytesToHex(payload), publicKey: bytesToHex(publicKey) };
  crop = await sharp(sealed.bytes).extract({ left: 90, top: 0, width: 810, height: 600 }).resize(540).jpeg().toBuffer();
});
afterAll(() => host.close());

test('an original proves a crop, which is partial without it', async () => {
  expect(await verify(crop, { trust })).toMatchObject({ status: 'partial' });
  expect(await verify(crop, { trust, originals: sealed.bytes, require: 'original' })).toMatchObject({
    status: 'verified',
    proof: 'original',
    content: { adjustments: [{ kind: 'cropped', missingPercent: 10 }] },
    original: { state: 'same' },
  });
});

test('an original outlines text that was fitted to the thumbnail', async () => {
  const small = await decodePicture(await sharp(sealed.bytes).resize(540).png().toBuffer());
  const random = seeded('forger');
  const { pixels, edits } = await withDetails(small, ['text'], random, small);
  const materials = { sealed: small, payload, other: small };
  const forged = await fittedToThumbnail(materials, pixels, { margin: 0.9, repairs: false });
  const result = await verify(await jpeg(1080, 75)(forged, random), { trust, originals: [sealed.bytes] });
  expect(result).toMatchObject({ status: 'altered', proof: 'original' });
  expect(result.status === 'altered' && result.content.regions.some((box) => overlaps(box, edits.get('text')!))).toBe(
    true,
  );
});

test('a picture under a bar stays partial, and an exact file needs no original', async () => {
  const bar = await sharp(readPhoto('cat')).resize(540, 90).toBuffer();
  const tall = await sharp(sealed.bytes).resize(540).extend({ top: 90 }).toBuffer();
  const meme = await sharp(tall)
    .composite([{ input: bar, left: 0, top: 0 }])
    .jpeg({ quality: 90 })
    .toBuffer();
  expect(await verify(meme, { trust, originals: sealed.bytes })).toMatchObject({
    status: 'partial',
    proof: 'original',
    gap: 'part',
  });
  const exact = await verify(sealed.bytes, { trust, originals: sealed.bytes });
  expect([exact.status, 'proof' in exact && exact.proof, exact.original]).toEqual(['verified', 'exact', undefined]);
});

test('evidence is drawn for every seal in a file', async () => {
  const runtime = nodeRuntime();
  const decode = () => decodePicture(crop);
  const { finding } = await examineFile(runtime, crop);
  const twice = { finding, others: [{ ...finding }] };
  const compared = await compareWithOriginals(runtime, twice, decode, () => [{ bytes: sealed.bytes }]);
  const kinds = ['qr', 'qr-extracted', 'original-and-copy', 'cut-off'];
  expect((await drawEvidence(compared, decode)).map(({ suffix }) => suffix)).toEqual(
    ['', '.seal-2'].flatMap((seal) => kinds.map((kind) => `${seal}.${kind}.png`)),
  );
});

test('only a file that the seal’s key signed for this seal is an original', async () => {
  const flipped = Buffer.from(sealed.bytes);
  flipped[flipped.length - 5000] ^= 1;
  const files = {
    unreadable: Buffer.from('<html>Not found</html>'),
    unsigned: crop,
    edited: flipped,
    'other-key': await signed(crop, seededKeys('forger').privateKey),
    'other-seal': await signed(crop, privateKey, payload.slice(1)),
  };
  for (const [problem, file] of Object.entries(files)) {
    expect(await whyNotOriginal(nodeRuntime().c2pa, file, seal)).toBe(problem);
  }
  const result = await verify(crop, { trust, originals: files['other-key'] });
  expect(result).toMatchObject({ status: 'partial', proof: 'outline', original: { state: 'other-key' } });
});

test('a folder is searched by manifests in every format, and no picture is decoded', async () => {
  const tiny = () => sharp(readPhoto('cat')).resize(300);
  const files: Record<string, Uint8Array> = {
    'plain.jpg': crop,
    'empty.png': new Uint8Array(),
    'a/b/seal.jpg': sealed.bytes,
  };
  for (const format of ['png', 'webp', 'avif', 'gif'] as const) {
    files[`own.${format}`] = await signed(await tiny().toFormat(format, { effort: 1 }).toBuffer());
  }
  files['other.jpg'] = await signed(crop, privateKey, payload.slice(1));
  const folder = signerFolder(files);
  const decode = vi.spyOn(nodeCodec, 'decode');
  const found: string[] = [];
  for await (const { source } of (await originalFinder([folder]))(seal)) found.push(source!.slice(folder.length + 1));
  expect(found).toEqual([join('a', 'b', 'seal.jpg'), 'own.avif', 'own.gif', 'own.png', 'own.webp']);
  expect(decode).not.toHaveBeenCalled();
  decode.mockRestore();
  await expect(verify(crop, { originals: join(folder, 'absent') })).rejects.toMatchObject({ code: 'file-not-found' });
});

test('a host is asked only for a trusted signer, and its faults are named', async () => {
  const signer: KnownSigner = { publicKey: seal.publicKey, trust: 'trusted', originals: `${host.origin}/faults` };
  const stateFor = async (...known: KnownSigner[]) =>
    ({ state: 'fetched', ...(await fetchOriginal(seal, known)) }).state;
  expect(await stateFor({ ...signer, trust: 'untrusted' })).toBe('untrusted');
  expect(await stateFor(signer, { ...signer, trust: 'revoked' })).toBe('untrusted');
  expect(await stateFor({ ...signer, originals: undefined })).toBe('no-address');
  expect(await stateFor({ ...signer, originals: `${host.origin}/?visitor=1` })).toBe('bad-address');
  await verify(crop, { trust: [signer] });
  expect(host.requests).toEqual([]);

  const path = `/faults/${publishedName(seal.payload)}`;
  expect(await stateFor(signer)).toBe('not-published');
  host.serve(path, (_, response) => response.writeHead(302, { location: '/elsewhere' }).end());
  expect(await stateFor(signer)).toBe('unreachable');
  host.serve(path, (_, response) => {
    const flood = () => {
      while (response.write(Buffer.alloc(1 << 20)));
    };
    response.on('drain', flood);
    flood();
  });
  expect(await fetchOriginal(seal, [signer])).toMatchObject({ detail: expect.stringContaining('over 100 MB') });
  expect(host.requests).toEqual([path, path, path]);
});

test('publish writes a folder that --original reads, and a list that --fetch-originals follows', async () => {
  const cwd = signerFolder({ 'in/sealed.jpg': sealed.bytes, 'in/copy.jpg': crop });
  const publish = ['publish', 'in', '-k', 'public.pem', '-o', 'site', '-j', '1', '--name', 'Desk'];
  const published = await runCli([...publish, '--address', `${host.origin}/site`], { cwd });
  expect([published.code, published.stderr]).toEqual([
    2,
    expect.stringMatching(/copy\.jpg: This is not the very file/),
  ]);
  const name = publishedName(seal.payload);
  expect(readdirSync(join(cwd, 'site'))).toEqual([name, 'metaseal.json'].sort());
  const list = JSON.parse(readFileSync(join(cwd, 'site/metaseal.json'), 'utf8'));
  expect(list.originals).toEqual({ [fingerprint]: `${host.origin}/site/` });

  const url = host.serve(`/site/${name}`, readFileSync(join(cwd, 'site', name)));
  const check = ['verify', 'in/copy.jpg', '-t', 'site/metaseal.json'];
  const fetched = await runCli([...check, '--fetch-originals', '--json'], { cwd });
  expect(jsonLines(fetched.stdout)).toMatchObject([
    { status: 'verified', proof: 'original', original: { source: url } },
  ]);
  const local = await runCli([...check, '--original', 'site', '--evidence', 'evidence'], { cwd });
  expect([local.code, local.stdout]).toEqual([0, expect.stringContaining('matches the signer’s original')]);
  expect(readdirSync(join(cwd, 'evidence')).join()).toMatch(/cut-off\.png.*original-and-copy\.png/);
});

test('publish holds back a file with a location, and one of another signer', async () => {
  const place = {
    GPSLatitudeRef: 'N',
    GPSLatitude: '51/1 30/1 0/1',
    GPSLongitudeRef: 'W',
    GPSLongitude: '0/1 7/1 0/1',
  };
  const located = await sharp(sealed.bytes).withExif({ IFD3: place }).jpeg({ quality: 95 }).toBuffer();
  const cwd = signerFolder({ 'located.jpg': await signed(located) });
  writeFileSync(join(cwd, 'other.hex'), bytesToHex(seededKeys('other').publicKey));
  const publish = (...more: string[]) => runCli(['publish', 'located.jpg', '-o', 'site', ...more], { cwd });
  expect(await publish('-k', 'public.pem')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('where it was taken'),
  });
  expect(await publish('-k', 'other.hex')).toMatchObject({ code: 2, stderr: expect.stringContaining('Another key') });
  expect(readdirSync(cwd)).not.toContain('site');
  expect(await publish('-k', 'public.pem', '--with-location')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('warning'),
  });
});
