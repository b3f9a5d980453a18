import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readContainer } from '../../../src/image/files/containers/read.ts';
import { nodeC2pa } from '../../../src/node/c2pa.ts';
import { readOptionsOf } from '../../../src/node/credential-options.ts';
import { selfMadeChain } from '../../../src/provenance/c2pa/certificate.ts';
import { createC2paLibrary } from '../../../src/provenance/c2pa/library.ts';
import { readCredentials } from '../../../src/provenance/c2pa/read.ts';
import {
  credentialsOf,
  inserted,
  IPTC,
  issuer,
  jpegSegment,
  MADE_BY_AI,
  OPENED,
  remotelySigned,
  smallPicture,
  STUDIO,
  withManifest,
} from '../../support/manifests.ts';

const picture = await smallPicture();
const generated = await withManifest(picture, { actions: [MADE_BY_AI] });

function replaced(file: Buffer, text: string, by: string) {
  const copy = Buffer.from(file);
  copy.write(by, copy.indexOf(text));
  return copy;
}

test.each(['jpeg', 'png', 'webp', 'avif'] as const)('reads a manifest in %s', async (format) => {
  expect(await credentialsOf(await withManifest(await smallPicture(format), { actions: [MADE_BY_AI] }))).toMatchObject({
    state: 'valid',
    issuer: 'Example Studio',
    generator: 'Easel 2',
    ai: true,
    aiRole: 'made',
    codes: ['signingCredential.untrusted'],
    actions: [{ action: 'c2pa.created', software: 'Dreamer', sourceType: 'trainedAlgorithmicMedia' }],
  });
});

test('an anchor makes its own signers trusted, and nobody who borrows their name', async () => {
  const options = readOptionsOf({ anchors: [STUDIO.root] });
  expect(await credentialsOf(generated, options)).toMatchObject({ state: 'trusted', trustList: 'own', codes: [] });
  const { privateKey } = issuer('someone else');
  const by = { privateKey, chain: selfMadeChain(privateKey, { name: 'Example Studio' }) };
  const borrowed = await credentialsOf(await withManifest(picture, { by }), options);
  expect(borrowed).toMatchObject({ state: 'valid', issuer: 'Example Studio' });
});

test('tells a changed file, a broken manifest and an expired certificate apart', async () => {
  const expired = await withManifest(picture, { by: issuer('Old Studio', '20200101000000Z') });
  const files = [Buffer.concat([generated, Buffer.of(0)]), replaced(generated, 'Dreamer', 'Painter'), expired];
  const found = await Promise.all(files.map((file) => credentialsOf(file)));
  expect(found.map((credentials) => [credentials?.state, credentials?.problem])).toEqual([
    ['invalid', 'changed'],
    ['invalid', 'broken'],
    ['invalid', 'expired'],
  ]);
});

test('walks the chain of ingredients for AI', async () => {
  const edited = await withManifest(picture, { by: issuer('Desk'), parent: generated });
  const again = await withManifest(picture, { parent: edited, actions: [OPENED, { action: 'c2pa.cropped' }] });
  expect(await credentialsOf(again)).toMatchObject({
    aiRole: 'made',
    ingredients: [{ issuer: 'Desk', state: 'valid', ingredients: [{ issuer: 'Example Studio' }] }],
  });
});

test.each([
  ['c2pa.created', 'algorithmicMedia', undefined],
  ['c2pa.created', 'compositeWithTrainedAlgorithmicMedia', 'changed'],
  ['c2pa.edited', 'trainedAlgorithmicMedia', 'changed'],
])('%s from %s is AI: %s', async (action, type, role) => {
  const last = { action, digitalSourceType: IPTC + type };
  const contents = action === 'c2pa.created' ? { actions: [last] } : { parent: picture, actions: [OPENED, last] };
  const credentials = await credentialsOf(await withManifest(picture, contents));
  expect([credentials?.state, credentials?.ai, credentials?.aiRole]).toEqual(['valid', role !== undefined, role]);
});

describe('limits', () => {
  const unstarted = createC2paLibrary({
    start: () => expect.unreachable(),
    readWasm: () => expect.unreachable('the library was loaded'),
    readList: async () => '',
  });
  const withoutLibrary = async (file: Uint8Array) => readCredentials(unstarted, file, readContainer(file));
  const app11 = (content: string) => jpegSegment(0xeb, `JP\0\0\0\0\0\0\0\0\0\0jumb....jumdc2pa${content}`);

  test('the library is not loaded for a file without a manifest', async () => {
    expect(await withoutLibrary(picture)).toBeUndefined();
  });

  test.each([
    ['over 20 MB', Buffer.concat(Array(340).fill(app11('x'.repeat(60_000))))],
    ['over 100 manifests', app11('jumdc2ma'.repeat(101))],
    ['over 3000 parts', app11('jumbjumd'.repeat(3001))],
  ])('refuses a store of %s without loading it', async (reason, store) => {
    const read = await withoutLibrary(inserted(picture, 2, store));
    expect(read?.credentials).toMatchObject({ state: 'invalid', problem: 'too-large', reason });
  });

  test('long texts and lists are cut, and say so', async () => {
    const edits = Array.from({ length: 60 }, (_, step) => ({ action: 'c2pa.edited', description: `step ${step}` }));
    const file = await withManifest(picture, { generator: 'g'.repeat(100_000), actions: [MADE_BY_AI, ...edits] });
    const credentials = await credentialsOf(file);
    expect(credentials).toMatchObject({ state: 'valid', truncated: true });
    expect(JSON.stringify(credentials).length).toBeLessThan(3000);
  });

  test('a cut-off manifest is unreadable, and the next file is read as ever', async () => {
    expect(await credentialsOf(replaced(generated, 'c2cl', 'xxxx'))).toMatchObject({ problem: 'unreadable' });
    expect(await credentialsOf(generated)).toMatchObject({ state: 'valid' });
  });

  test('a worker that fails is replaced', async () => {
    const stopped: number[] = [];
    let started = 0;
    const library = createC2paLibrary({
      ...nodeC2pa,
      readWasm: async () => new Uint8Array(),
      start(onReply) {
        const number = ++started;
        return { send: (task) => 'name' in task && onReply({ fault: 'trap' }), stop: () => stopped.push(number) };
      },
    });
    for (const expected of [[1], [1, 2]]) {
      const read = await readCredentials(library, generated, readContainer(generated));
      expect([read?.credentials.problem, read?.credentials.reason, stopped]).toEqual(['unreadable', 'trap', expected]);
    }
  });
});

test('a remote manifest is named, and fetched only from a host that the user gives', async () => {
  const requests: (string | undefined)[] = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    if (url === '/moved') response.writeHead(302, { location: '/manifest' });
    response.end(remote.manifest);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const url = `http://${host}/manifest`;
  const remote = await remotelySigned(picture, url);

  expect(await credentialsOf(remote.file)).toEqual({ state: 'remote', ai: false, codes: [], url });
  expect(await credentialsOf(remote.file, { fetchFrom: ['example.org'] })).toMatchObject({ state: 'remote' });
  expect(requests).toEqual([]);

  const fetchFrom = [host];
  expect(await credentialsOf(remote.file, { fetchFrom })).toMatchObject({ state: 'valid', ai: true, url });
  const changed = Buffer.concat([remote.file, Buffer.of(0)]);
  expect(await credentialsOf(changed, { fetchFrom })).toMatchObject({ problem: 'changed' });
  const moved = await remotelySigned(picture, `http://${host}/moved`);
  expect((await credentialsOf(moved.file, { fetchFrom }))?.reason).toContain('redirects');
  expect(requests).toEqual(['/manifest', '/manifest', '/moved']);
});

const SAMPLES = new URL('../../../../shared/formats/c2pa/', import.meta.url);

describe.skipIf(!existsSync(SAMPLES))('samples from other writers', () => {
  const table = existsSync(SAMPLES) ? readFileSync(new URL('EXPECTED.tsv', SAMPLES), 'utf8') : '';
  const rows = table.split('\n').slice(1).filter(Boolean);
  const sample = (name: string) => readFileSync(new URL(name, SAMPLES));
  /** Validators differ on whether these certificates' key purpose will do. */
  const disputed = /^(bing_creator|cards_trusted)/;

  test.each(rows.map((row) => row.split('\t')))('%s is %s', async (name, state, named, ai, codes) => {
    const found = await credentialsOf(sample(name), readOptionsOf({ c2paLists: false }));
    expect([found?.issuer ?? '', found?.ai ? 'yes' : 'no']).toEqual([named, ai]);
    const expected = disputed.test(name) ? ['valid', 'signingCredential.untrusted'] : [state, codes];
    expect([found?.state ?? 'none', found?.codes.join() ?? '']).toEqual(expected);
  });

  test.each([
    ['ai_nano_pro.png', 'official'],
    ['DALL-E_cloud_surfing_puppy.webp', 'interim'],
    ['ocsp.jpg', 'interim'],
  ])('%s is trusted by the %s list', async (name, trustList) => {
    expect(await credentialsOf(sample(name))).toMatchObject({ state: 'trusted', trustList });
  });
});
