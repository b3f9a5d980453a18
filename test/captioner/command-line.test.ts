import { once } from 'node:events';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { jsonLines, runCli, startCli } from '../support/cli.ts';
import { privateKey, signerFolder } from '../support/signer.ts';
import { MODEL, MODEL_FOLDER, scenePath, SCENES, startMirror } from './mirror.ts';
import { withCaptionOnlySeal } from './sealed-scenes.ts';

function setUp() {
  const cwd = signerFolder();
  const options = { cwd, env: { METASEAL_CACHE_DIR: join(cwd, 'cache') } };
  const run = (...args) => runCli(args, options);
  const seal = async (out) =>
    jsonLines((await run('seal', scenePath('owl.jpg'), '--key', 'private.pem', '--out', out, '--json')).stdout)[0];
  return { cwd, options, run, seal };
}

test('one command gets the captioner; Ctrl-C cancels it, and it goes on from there', async () => {
  const { options, run } = setUp();
  const mirror = await startMirror();
  onTestFinished(mirror.close);
  const download = ['captioner', 'download', '--model', MODEL, '--mirror', mirror.url];

  expect(await run(...download, '--dry-run')).toMatchObject({
    stdout: `${MODEL} from ${mirror.url}: 1.2 MB.\n`,
    stderr: expect.stringContaining('states no hash for config.json'),
  });
  expect(mirror.gets).toEqual([]);

  mirror.fault = 'hang';
  const { child, output, finished } = await startCli(download, options);
  while (!output.stderr.includes('%')) await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect((await finished).code).toBe(130);
  expect((await run('captioner', 'status')).stdout).toMatch(/No captioner is installed[^]*An unfinished download/);

  mirror.fault = undefined;
  expect(await run(...download)).toMatchObject({ code: 0, stderr: expect.stringContaining('(100%)') });
  await mirror.close();

  const described = await run(
    'captioner',
    'describe',
    scenePath('red-boat.jpg'),
    'none.jpg',
    scenePath('green-bus.jpg'),
  );
  expect(described.stdout.match(/(?<=").*(?=")/g)).toEqual([SCENES['red-boat.jpg'], SCENES['green-bus.jpg']]);
  expect(described).toMatchObject({ code: 2, stderr: expect.stringContaining('none.jpg') });

  expect((await run('captioner', 'remove')).stdout).toContain('1.2 MB freed');
  expect(JSON.parse((await run('captioner', 'status', '--json')).stdout)).toMatchObject({ installed: false });
});

test('sealing signs the model’s caption, verifying compares it, and a broken model stops neither', async () => {
  const { cwd, run, seal } = setUp();
  const verify = (...args) => run('verify', '--trust', 'public.pem', ...args);
  expect((await run('captioner', 'download', '--folder', MODEL_FOLDER)).code).toBe(0);

  expect(await seal('owl.png')).toMatchObject({ caption: SCENES['owl.jpg'], captionSource: 'model' });
  writeFileSync(join(cwd, 'moved.png'), await withCaptionOnlySeal('owl.jpg', SCENES['room.jpg'], privateKey));
  expect(jsonLines((await verify('owl.png', 'moved.png', '--json', '--fresh-caption')).stdout)).toMatchObject([
    { status: 'verified', freshCaption: { caption: SCENES['owl.jpg'], agreement: 'agree' } },
    { status: 'signature-only', freshCaption: { caption: SCENES['owl.jpg'], agreement: 'disagree', warning: true } },
  ]);
  expect(await verify('moved.png')).toMatchObject({ code: 1, stdout: expect.stringContaining('WARNING: The signed') });

  const store = join(cwd, 'cache', 'captioner');
  for (const file of readdirSync(store).filter((name) => name !== 'manifest.json')) {
    writeFileSync(join(store, file), Buffer.alloc(statSync(join(store, file)).size));
  }
  expect(await seal('plain.png')).toMatchObject({
    captionSource: 'none',
    warnings: expect.arrayContaining([expect.objectContaining({ code: 'captioner-failed' })]),
  });
  expect(await verify('owl.png')).toMatchObject({ code: 0, stdout: expect.stringContaining('No fresh caption') });
});
