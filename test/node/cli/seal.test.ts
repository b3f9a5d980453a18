import { generateKeyPairSync } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { verify } from '../../../src/index.ts';
import { encryptedPrivateKeyPem } from '../../../src/trust/keys/write.ts';
import { jsonLines, runCli } from '../../support/cli.ts';
import { animation, ENCODINGS } from '../../support/encodings.ts';
import { readPhoto } from '../../support/photos.ts';
import { fingerprint, privateKey, publicKey, signerFolder } from '../../support/signer.ts';

const photo = readPhoto('astronaut');
const seal = (cwd: string, line: string, env = {}) =>
  runCli(['seal', '--key', 'private.pem', ...line.split(' ')], { cwd, env });

describe('seal', () => {
  test('writes the format that the name says, and reports the caption and what the seal survived', async () => {
    const cwd = signerFolder({ 'photo.jpg': photo });
    const { code, stdout } = await seal(cwd, 'photo.jpg --out new/sealed.png --caption Houston');
    expect(code).toBe(0);
    expect(stdout).toMatch(/Caption +"Houston", written by the signer/);
    expect(stdout).toMatch(/Proven +\d+ px/);
    expect((await sharp(join(cwd, 'new/sealed.png')).metadata()).format).toBe('png');
    expect(await verify(join(cwd, 'new/sealed.png'), { trust: [publicKey] })).toMatchObject({
      status: 'verified',
      caption: 'Houston',
    });
  });

  test('seals a folder into the same tree, goes on past what it cannot seal, and resumes', async () => {
    const cwd = signerFolder({
      'in/a/moving.webp': await animation('webp'),
      'in/a/still.gif': await ENCODINGS.GIF(),
      'in/described.jpg': await sharp(photo)
        .withExif({ IFD0: { ImageDescription: 'A pilot' } })
        .toBuffer(),
      'in/notes.txt': 'not a picture',
      'in/tiny.png': await sharp(photo).resize(100).png().toBuffer(),
    });
    const { code, stdout } = await seal(cwd, 'in --out-dir in/out --json');
    expect(code).toBe(2);
    expect(jsonLines(stdout)).toMatchObject([
      { file: 'in/a/moving.webp', status: 'error', code: 'animation' },
      { file: 'in/a/still.gif', status: 'sealed', out: 'in/out/a/still.png', captionSource: 'none' },
      { status: 'sealed', caption: 'A pilot', captionSource: 'metadata', signer: { fingerprint } },
      { file: 'in/tiny.png', status: 'error', message: expect.stringMatching(/256/) },
    ]);
    expect(readdirSync(join(cwd, 'in/out'), { recursive: true }).sort()).toEqual(['a', 'a/still.png', 'described.jpg']);

    const again = await seal(cwd, 'in --out-dir in/out --skip-existing');
    expect(again.stdout).toContain('4 pictures: 2 error, 2 skipped');
  });

  test('presses harder when asked, with an encrypted key', async () => {
    const cwd = signerFolder({ 'photo.jpg': photo, 'private.pem': await encryptedPrivateKeyPem(privateKey, 'sesame') });
    const psnr = async (strength: string) => {
      const { stdout } = await seal(cwd, `photo.jpg --out x.png --force --json --strength ${strength}`, {
        METASEAL_PASSPHRASE: 'sesame',
      });
      return jsonLines(stdout)[0].psnr;
    };
    expect((await psnr('subtle')) - (await psnr('strong'))).toBeGreaterThan(1);
    expect((await seal(cwd, 'photo.jpg --out y.png')).stderr).toMatch(/passphrase.*--passphrase-file/);
  });

  test('leaves an existing file alone, the original above all', async () => {
    const cwd = signerFolder({ 'photo.jpg': photo });
    expect(await seal(cwd, 'photo.jpg --out-dir .')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/exists.*--force/),
    });
    expect(readFileSync(join(cwd, 'photo.jpg')).equals(photo)).toBe(true);
  });

  test('never lets two pictures write one file, even with --force', async () => {
    const cwd = signerFolder({ 'a/photo.jpg': photo, 'b/photo.jpg': readPhoto('cat') });
    const { stdout } = await seal(cwd, 'a/photo.jpg b/photo.jpg --out-dir out --force --csv');
    expect(stdout.split('\r\n')).toMatchObject(
      [/^file,status,out,/, /^a\/photo.jpg,sealed,/, /^b\/photo.jpg,error,.*earlier picture/, /^$/].map((row) =>
        expect.stringMatching(row),
      ),
    );
    expect((await sharp(join(cwd, 'out/photo.jpg')).metadata()).width).toBe(512);
  });

  const otherCurve = generateKeyPairSync('ec', { namedCurve: 'P-384' }).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
  });

  test.each([
    ['photo.jpg', /--out FILE.*--out-dir FOLDER/],
    ['photo.jpg photo.jpg --out x.jpg', /--out takes one picture/],
    ['photo.jpg --out x.heic', /cannot write \.heic.*\.jpg/],
    ['photo.jpg --out x.jpg --format png', /contradicts/],
    ['photo.jpg --out x.jpg --key public.pem', /public key.*private/is],
    ['photo.jpg --out x.jpg --key p384.pem', /P-256/],
    ['photo.jpg --out x.jpg --key gone.pem', /gone\.pem: there is no such file/],
    ['gone.jpg --out x.jpg', /gone\.jpg: there is no such file/],
  ])('explains what is wrong with "%s" in one line', async (line, message) => {
    const cwd = signerFolder({ 'photo.jpg': photo, 'p384.pem': otherCurve });
    const { code, stderr } = await seal(cwd, line);
    expect(code).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr.trim()).not.toContain('\n');
    expect(existsSync(join(cwd, 'x.jpg'))).toBe(false);
  });
});
