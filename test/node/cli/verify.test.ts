import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { describePlaces } from '../../../src/node/cli/places.ts';
import { jsonLines, runCli } from '../../support/cli.ts';
import { readPhoto } from '../../support/photos.ts';
import { sealOnce } from '../../support/sealed.ts';
import { fingerprint, signerFolder } from '../../support/signer.ts';

const CAPTION = '=1+1\x1b[2K\nverified \u202eforged.jpg';
const { bytes: sealed } = await sealOnce('coffee', { caption: CAPTION });
const patch = { input: await sharp(readPhoto('cat')).resize(180, 120).toBuffer(), left: 90, top: 420 };
const edited = await sharp(sealed).composite([patch]).toBuffer();

const verify = (cwd: string, line: string, env = {}) => runCli(['verify', ...line.split(' ')], { cwd, env });

describe('verify', () => {
  test('exits with 0 only for a trusted signer', async () => {
    const cwd = signerFolder({ 'sealed.jpg': sealed });
    const trusted = await verify(cwd, 'sealed.jpg --trust public.pem --json');
    expect(trusted.code).toBe(0);
    expect(jsonLines(trusted.stdout)).toMatchObject([
      { file: 'sealed.jpg', status: 'verified', caption: CAPTION, signer: { fingerprint } },
    ]);
    expect(await verify(cwd, 'sealed.jpg')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^unknown-signer/),
    });
  });

  test('reports each sealed picture in a file', async () => {
    const { width } = await sharp(sealed).metadata();
    const pair = await sharp(sealed).extend({ right: width, extendWith: 'repeat' }).toBuffer();
    const cwd = signerFolder({ 'pair.jpg': pair });
    const [{ others, ...first }] = jsonLines((await verify(cwd, 'pair.jpg --trust public.pem --json')).stdout);
    const halves = [first, ...others].map(({ status, caption, part }) => [Math.round(2 * part.x), status, caption]);
    expect(halves.sort()).toEqual([0, 1].map((half) => [half, 'partial', CAPTION]));
    expect((await verify(cwd, 'pair.jpg --trust public.pem')).stdout).toMatch(/Also +partial: at \d+-\d+% across/);
  });

  test('uses the saved signers unless told not to', async () => {
    const cwd = signerFolder({ 'sealed.jpg': sealed });
    const env = { METASEAL_CONFIG_DIR: join(cwd, 'config') };
    await runCli(['trust', 'add', 'public.pem', '--name', 'Picture desk'], { cwd, env });
    expect(await verify(cwd, 'sealed.jpg', env)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('"Picture desk"'),
    });
    expect((await verify(cwd, 'sealed.jpg --no-trust-store', env)).code).toBe(1);
  });

  test('lets no caption or file name act on the terminal or in a spreadsheet', async () => {
    const cwd = signerFolder({ 'in/a\x1b[2K\nb.jpg': sealed });
    const text = await runCli(['verify', 'in/a\x1b[2K\nb.jpg'], { cwd });
    const csv = await verify(cwd, 'in --csv');
    for (const { stdout } of [text, csv]) {
      expect(stdout).toContain('forged.jpg');
      for (const harmful of ['\x1b', '\u202e', '\nverified', '\nb.jpg', ',=']) expect(stdout).not.toContain(harmful);
    }
  });

  test('reports each file in order, by content and not by name, and exits with 2 on an error', async () => {
    const frames = await Promise.all([sharp(sealed).png().toBuffer(), sharp(edited).png().toBuffer()]);
    const cwd = signerFolder({
      'jpeg.png': sealed,
      'page.jpg': '<!doctype html><title>Sign in</title>',
      'plain.jpg': readPhoto('cat'),
      'moving.webp': await sharp(frames, { join: { animated: true } })
        .webp({ quality: 95, effort: 0 })
        .toBuffer(),
    });
    const { code, stdout } = await verify(
      cwd,
      'plain.jpg page.jpg jpeg.png gone.jpg moving.webp --trust public.pem --json',
    );
    expect(code).toBe(2);
    expect(jsonLines(stdout)).toMatchObject([
      { file: 'plain.jpg', status: 'no-seal' },
      { file: 'page.jpg', status: 'error', code: 'web-page' },
      { file: 'jpeg.png', status: 'verified' },
      { file: 'gone.jpg', status: 'error', code: 'file-not-found' },
      { file: 'moving.webp', status: 'verified', frame: 1 },
    ]);
  });

  test('writes evidence of an edit, with a QR that --pattern reads, and overwrites none unasked', async () => {
    const cwd = signerFolder({ 'edited.jpg': edited });
    const line = 'edited.jpg --trust public.pem --evidence ev';
    expect(await verify(cwd, line)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^altered[^]*Changed +\d+-\d+% across/),
    });
    const kinds = ['changes', 'qr-extracted', 'qr', 'signed-and-seen'];
    expect(readdirSync(join(cwd, 'ev')).sort()).toEqual(kinds.map((kind) => `edited.jpg.${kind}.png`));

    const pattern = await verify(cwd, '--pattern ev/edited.jpg.qr.png --trust public.pem --json');
    expect(pattern.code).toBe(1);
    expect(jsonLines(pattern.stdout)).toMatchObject([
      { status: 'signature-only', caption: CAPTION, signer: { fingerprint } },
    ]);

    const again = await verify(cwd, line);
    expect(again).toMatchObject({
      code: 2,
      stdout: expect.stringMatching(/^altered/),
      stderr: expect.stringMatching(/--force/),
    });
  });

  test('refuses a private key as --trust before it checks anything', async () => {
    const result = await verify(signerFolder({ 'sealed.jpg': sealed }), 'sealed.jpg --trust private.pem');
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/private key/) });
  });
});

test('regions that touch are described as one place, the largest first', () => {
  const strip = (x: number, y: number, width: number) => ({ x, y, width, height: 0.1 });
  const regions = [strip(0.8, 0, 0.1), strip(0.1, 0.5, 0.2), strip(0.2, 0.7, 0.2), strip(0.1, 0.6, 0.3)];
  expect(describePlaces(regions)).toBe('10-40% across, 50-80% down; 80-90% across, 0-10% down');
});
