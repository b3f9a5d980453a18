import { createHash, createPrivateKey, createPublicKey } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { signerFolder } from '../../support/signer.ts';
import { tempFolder } from '../../support/temp-folder.ts';

describe('keygen', () => {
  test('writes a pair that OpenSSL reads, with its fingerprint', async () => {
    const cwd = tempFolder();
    const { code, stdout } = await runCli(['keygen', '--out', 'keys'], { cwd });
    expect(code).toBe(0);
    const pem = readFileSync(join(cwd, 'keys/private.pem'), 'utf8');
    expect(pem).toMatch(/^-----BEGIN PRIVATE KEY-----/);
    expect(statSync(join(cwd, 'keys/private.pem')).mode & 0o777).toBe(0o600);
    const derived = createPublicKey(pem);
    expect(readFileSync(join(cwd, 'keys/public.pem'), 'utf8')).toBe(derived.export({ type: 'spki', format: 'pem' }));
    expect(stdout).toContain(
      createHash('sha256')
        .update(derived.export({ type: 'spki', format: 'der' }))
        .digest('hex'),
    );
  });

  test('replaces a key only with --force', async () => {
    const cwd = signerFolder();
    const key = () => readFileSync(join(cwd, 'private.pem'), 'utf8');
    const before = key();
    expect(await runCli(['keygen', '--out', '.'], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/exists.*--force/),
    });
    expect(key()).toBe(before);
    expect((await runCli(['keygen', '--out', '.', '--force'], { cwd })).code).toBe(0);
    expect(key()).not.toBe(before);
  });

  test('encrypts the key with a passphrase from a file', async () => {
    const cwd = signerFolder({ secret: 'two words\r\n' });
    await runCli(['keygen', '--out', 'new', '--passphrase-file', 'secret'], { cwd });
    const key = readFileSync(join(cwd, 'new/private.pem'));
    expect(String(key)).toContain('ENCRYPTED');
    expect(createPrivateKey({ key, passphrase: 'two words' }).asymmetricKeyType).toBe('ec');
  });
});

describe('usage', () => {
  test.each(['', 'keygen', 'seal', 'verify', 'trust', 'captioner'])(
    '"metaseal %s --help" has an example',
    async (name) => {
      const { code, stdout } = await runCli([name, '--help'].filter(Boolean));
      expect(code).toBe(0);
      expect(stdout).toMatch(new RegExp(`Examples?:\\n  metaseal ${name}`));
    },
  );

  test.each([
    [[]],
    [['frobnicate']],
    [['keygen']],
    [['verify', '--jobs', '0', 'x']],
    [['verify', '--json', '--csv', 'x']],
  ])('exits with 2 on %j', async (args) =>
    expect(await runCli(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/help/) }),
  );
});
