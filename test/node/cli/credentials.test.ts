import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../../src/node/package.ts';
import { certificatePem, selfMadeChain } from '../../../src/provenance/c2pa/certificate.ts';
import { jsonLines, runCli } from '../../support/cli.ts';
import { inserted, issuer, jpegSegment, MADE_BY_AI, STUDIO, withManifest } from '../../support/manifests.ts';
import { photoPath } from '../../support/photos.ts';
import { privateKey, signerFolder } from '../../support/signer.ts';

const HOSTILE = '=cmd|"calc"\u001b[2J\u202e';
const photo = await sharp(photoPath('cat')).resize(192).toBuffer();
const generated = await withManifest(photo, { actions: [MADE_BY_AI] });

function session(files: Record<string, Uint8Array | string>) {
  const cwd = signerFolder(files);
  const run = (args: string) => runCli(args.split(' '), { cwd, env: { METASEAL_CONFIG_DIR: join(cwd, 'config') } });
  const json = async (args: string) => jsonLines((await run(`verify --json --jobs 1 ${args}`)).stdout);
  return { cwd, run, json };
}

test('leads with credentials or a label, keeps the seal’s status, and leaves their text as text', async () => {
  const { run, json } = session({
    'a.jpg': await withManifest(photo, { by: issuer(HOSTILE), actions: [MADE_BY_AI] }),
    'b.jpg': inserted(photo, 2, jpegSegment(0xfe, 'a cat\nSteps: 20, Sampler: Euler')),
    'c.jpg': photo,
  });
  const [signed, labelled, plain] = await json('a.jpg b.jpg c.jpg');
  expect(signed).toMatchObject({ credentials: { state: 'valid', issuer: HOSTILE, ai: true } });
  expect(labelled.labels).toMatchObject([{ kind: 'ai', generator: 'AUTOMATIC1111' }]);
  expect(Object.keys(plain)).toEqual(expect.not.arrayContaining(['credentials', 'labels']));

  const text = await run('verify a.jpg');
  expect(text).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^no-seal .*\n {2}Made with AI, according to an unconfirmed/),
  });
  const csv = await run('verify a.jpg --csv');
  expect(csv.stdout).toContain(`,valid,"'=cmd`);
  for (const character of '\u001b\u202e') expect(text.stdout + csv.stdout).not.toContain(character);
});

test('adds, uses and removes an anchor', async () => {
  const { run, json } = session({ 'a.jpg': generated, 'root.pem': STUDIO.root });
  expect(await run('anchors add public.pem')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('certificate'),
  });
  const [, fingerprint] = (await run('anchors add root.pem')).stdout.split(/\s+/);
  expect(await json('a.jpg')).toMatchObject([{ credentials: { state: 'trusted', trustList: 'own' } }]);
  expect(await json('a.jpg --no-trust-store')).toMatchObject([{ credentials: { state: 'valid' } }]);
  expect((await run(`anchors remove ${fingerprint.slice(0, 16)}`)).code).toBe(0);
  expect((await run('anchors list')).stdout).not.toContain(fingerprint);
});

test('refreshes the lists whole or not at all', async () => {
  let official = '<html>Sign in</html>';
  const server = createServer(({ url }, response) =>
    response.end(url === '/C2PA-TRUST-LIST.pem' ? official : readFileSync(packagePath('c2pa-lists', url!))),
  );
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const refresh = `anchors refresh --from http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { cwd, run, json } = session({ 'a.jpg': generated });

  expect(await run(refresh)).toMatchObject({ code: 2, stderr: expect.stringContaining('not a trust list') });
  official = STUDIO.root;
  expect((await run(refresh)).stdout).toContain(`official, as of ${new Date().toISOString().slice(0, 7)}`);
  expect(await json('a.jpg')).toMatchObject([{ credentials: { state: 'trusted', trustList: 'official' } }]);

  writeFileSync(join(cwd, 'config/c2pa.json'), '{"version": 2}');
  expect(await run('verify a.jpg')).toMatchObject({ code: 2, stderr: expect.stringContaining('newer release') });
});

test('seals with the signer’s certificate over an earlier manifest, or with no credentials', async () => {
  const source = await withManifest(readFileSync(photoPath('coffee')), { actions: [MADE_BY_AI] });
  const certificate = selfMadeChain(privateKey, { name: 'Picture desk' }).map(certificatePem).join('');
  const { run, json } = session({ 'in.jpg': source, 'desk.pem': certificate, 'other.pem': STUDIO.root });
  const seal = (args: string) => run(`seal in.jpg --key private.pem --no-captioner --json ${args}`);

  expect(await seal('-o x.jpg --certificate other.pem')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another key'),
  });
  expect(jsonLines((await seal('-o with.jpg --certificate desk.pem')).stdout)).toMatchObject([{ warnings: [] }]);
  const [without] = jsonLines((await seal('-o without.jpg --no-credentials')).stdout);
  expect(without.warnings).toMatchObject([{ code: 'content-credentials' }]);

  const results = await json('with.jpg without.jpg --trust public.pem --anchor desk.pem --require exact');
  expect(results).toMatchObject([
    { status: 'verified', proof: 'exact', credentials: { issuer: 'Picture desk', ai: true } },
    { status: 'partial' },
  ]);
  expect(results[1].credentials).toBeUndefined();
});
