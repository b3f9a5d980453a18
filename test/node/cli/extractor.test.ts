import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { MODEL_FOLDER, scenePath, SCENES } from '../../captioner/mirror.ts';
import { jsonLines, runCli, startCli } from '../../support/cli.ts';
import { signerFolder } from '../../support/signer.ts';
import { EXTRACTOR, MARKED, OTHER_NETWORK, SIGNED_CAPTION } from '../../watermark/hinet/stand-in.ts';

const VERIFY = ['verify', '--trust', 'public.pem', '--quick', '--jobs', '1'];

test('the authors’ network gives signature-only with the caption comparison, and runs only when it is named', async () => {
  const plain = await sharp(MARKED).resize(96, 96).png().toBuffer();
  const cwd = signerFolder({ 'extractor.onnx': EXTRACTOR, 'marked.png': MARKED, 'plain.png': plain });
  const run = (...args) => runCli(args, { cwd, env: { METASEAL_CACHE_DIR: join(cwd, 'cache') } });
  await run('captioner', 'download', '--folder', MODEL_FOLDER);
  expect(jsonLines((await run(...VERIFY, 'marked.png', '--json')).stdout)).toMatchObject([{ status: 'no-seal' }]);

  const flags = ['--extractor', 'extractor.onnx', '--json', '--fresh-caption', '--evidence', 'evidence'];
  const { code, stdout, stderr } = await run(...VERIFY, 'marked.png', 'plain.png', ...flags);
  const [marked, other] = jsonLines(stdout);
  expect(marked).toMatchObject({
    status: 'signature-only',
    caption: SIGNED_CAPTION,
    model: 'hinet',
    freshCaption: { caption: SCENES['owl.jpg'], agreement: 'disagree', warning: true },
  });
  expect(existsSync(join(cwd, marked.evidence[0]))).toBe(true);
  expect([other.status, code]).toEqual(['no-seal', 1]);
  expect(stderr).toMatch(/Extracting, 50%.*marked\.png/);
});

test('Ctrl-C cancels it, and a network of another shape is refused', async () => {
  const cwd = signerFolder({ 'extractor.onnx': EXTRACTOR, 'other.onnx': OTHER_NETWORK });
  const verify = (extractor) => [...VERIFY, scenePath('owl.jpg'), '--extractor', extractor];
  const { child, output, finished } = await startCli(verify('extractor.onnx'), { cwd });
  while (!output.stderr.includes('%')) await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await finished).toMatchObject({ code: 130, stdout: '' });
  expect(await runCli(verify('other.onnx'), { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('a network of another shape'),
  });
});
