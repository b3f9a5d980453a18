import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { listInputs } from '../../../src/node/cli/inputs.ts';
import { readPaths } from '../../../src/node/cli/path-list.ts';
import { jsonLines, runCli, startCli } from '../../support/cli.ts';
import { readPhoto } from '../../support/photos.ts';
import { signerFolder } from '../../support/signer.ts';

const small = await sharp(readPhoto('coffee')).resize(320, 320).toBuffer();
const copies = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`in/${100 + n}.jpg`, small]));
const workersOf = (pid: number) =>
  String(execFileSync('pgrep', ['-P', String(pid)]))
    .trim()
    .split('\n')
    .map(Number);

function isRunning(pid: number) {
  try {
    return !String(execFileSync('ps', ['-o', 'stat=', '-p', String(pid)])).includes('Z');
  } catch {
    return false;
  }
}

describe('inputs', () => {
  test.each([
    ['lines', Buffer.from('é 1.jpg\n\n b.png\n')],
    ['Windows lines after a byte-order mark', Buffer.from('\ufeffé 1.jpg\r\n b.png')],
    ['UTF-16', Buffer.from('\ufeffé 1.jpg\r\n b.png\r\n', 'utf16le')],
    ['NUL-ended names', Buffer.from('é 1.jpg\0 b.png\0')],
  ])('are read from %s, however they arrive', async (_name, list) => {
    const pieces = [list.subarray(0, 3), list.subarray(3, 4), list.subarray(4)];
    expect(await Readable.from(readPaths(Readable.from(pieces))).toArray()).toEqual(['é 1.jpg', ' b.png']);
  });

  test('in a folder are pictures by name or by content, without hidden files or loops', async () => {
    const folder = signerFolder({
      'b/no-extension': small,
      'a.JPG': '',
      'phone.heic': '',
      '._a.jpg': '',
      'notes.txt': 'x',
    });
    symlinkSync(folder, join(folder, 'b/loop'));
    symlinkSync('a.JPG', join(folder, 'link.jpg'));
    const inputs = await Readable.from(listInputs([folder])).toArray();
    expect(inputs.map(({ name }) => name)).toEqual(['a.JPG', 'b/no-extension', 'link.jpg', 'phone.heic']);
  });

  test.each([
    ['nothing', '', /No pictures/],
    ['a picture', small, /must list paths/],
  ])('are refused when standard input holds %s', async (_name, input, message) => {
    expect(await runCli(['verify'], { input })).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});

describe('a bulk run', () => {
  test('keeps input order when a slow picture comes first', async () => {
    const cwd = signerFolder({ ...copies(6), 'large.jpg': await sharp(readPhoto('cat')).resize(3000).toBuffer() });
    const paths = ['large.jpg', 'gone.jpg', ...Object.keys(copies(6)).reverse()];
    const { stdout } = await runCli(['verify', '-', '--json', '--quick', '--jobs', '2'], {
      cwd,
      input: paths.join('\n'),
    });
    expect(jsonLines(stdout).map(({ file }) => file)).toEqual(paths);
  });

  test('answers each path as it arrives, and goes on after a worker dies', async () => {
    const { child, output, finished } = await startCli(['verify', '--json', '--quick', '--jobs', '2'], {
      cwd: signerFolder(copies(2)),
    });
    child.stdin.write('in/100.jpg\n');
    await once(child.stdout, 'data');
    expect(jsonLines(output.stdout)).toHaveLength(1);
    const [worker] = workersOf(child.pid!);
    process.kill(worker, 'SIGSTOP');
    child.stdin.write('in/100.jpg\nin/100.jpg\n');
    // A second worker starts only once the stopped one has been given a picture.
    await expect.poll(() => workersOf(child.pid!), { timeout: 60_000 }).toHaveLength(2);
    process.kill(worker, 'SIGKILL');
    await once(child.stdout, 'data');
    child.stdin.end('in/101.jpg\n');
    const results = jsonLines((await finished).stdout);
    expect(results.map(({ code, status }) => code ?? status)).toEqual([
      'no-seal',
      'worker-crashed',
      'no-seal',
      'no-seal',
    ]);
  });

  test('stops on Ctrl-C, having reported exactly the files that it wrote', async () => {
    const cwd = signerFolder(copies(40));
    const { child, finished } = await startCli('seal in --key private.pem --out-dir out --json -j 2'.split(' '), {
      cwd,
    });
    await once(child.stdout, 'data');
    const workers = workersOf(child.pid!);
    expect(workers).toHaveLength(2);
    child.kill('SIGINT');
    const { code, stdout, stderr } = await finished;
    expect({ code, stderr }).toEqual({ code: 130, stderr: '' });
    const reported = jsonLines(stdout).map(({ out }) => out);
    expect(reported.length).toBeLessThan(40);
    expect(readdirSync(join(cwd, 'out')).map((name) => `out/${name}`)).toEqual(reported);
    await expect.poll(() => workers.some(isRunning), { timeout: 20_000 }).toBe(false);
  });

  test('stops quietly when its reader goes away, though more paths may come', async () => {
    const { child, finished } = await startCli(['verify', '--quick'], { cwd: signerFolder(copies(20)) });
    child.stdin.write('in\n');
    await once(child.stdout, 'data');
    child.stdout.destroy();
    child.stdin.write('in\n');
    expect(await finished).toMatchObject({ code: 141, stderr: '' });
  });
});
