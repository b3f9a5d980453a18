/**
 * Installs metaseal as a user would, in an empty folder outside the checkout, then seals and
 * verifies with the command line and with the library, which is type-checked too.
 *
 *     npm run test:install            from the tarball that `npm pack` makes
 *     npm run test:install -- git     from the checkout's git URL: the last commit
 *
 * With METASEAL_SKIP_BUILD set, the tarball takes dist/ as it stands.
 */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../src/node/package.ts';

const CALLER = `
import { generateKeyPair, seal, verify, type Status } from 'metaseal';
const { privateKey, publicKey } = generateKeyPair();
const { bytes } = await seal('photos/coffee.jpg', { privateKey, caption: 'From the library' });
const status: Status = (await verify(bytes, { trust: [publicKey] })).status;
if (status !== 'verified') throw new Error(status);
// @ts-expect-error The types are real ones.
export const strength: Parameters<typeof seal>[1]['strength'] = 'enormous';
`;

/** `npm run` passes this checkout's settings down in npm_* variables, which a user would not have. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|METASEAL_)/.test(name),
  ),
);
const folder = mkdtempSync(join(tmpdir(), 'metaseal-install-'));

function run(line: string, { cwd = folder, status = 0 } = {}): string {
  console.log(`> ${line}`);
  const result = spawnSync(line, { cwd, env, shell: true, encoding: 'utf8' });
  assert.equal(result.status, status, result.stdout + result.stderr);
  return result.stdout;
}

function packageSource(): string {
  if (process.argv[2] === 'git') return `git+${pathToFileURL(packagePath()).href}`;
  const build = process.env.METASEAL_SKIP_BUILD ? '--ignore-scripts ' : '';
  run(`npm pack ${build}--pack-destination "${folder}"`, { cwd: packagePath() });
  return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
}

function statuses(stdout: string): string[] {
  return stdout
    .trim()
    .split('\n')
    .map((line) => (JSON.parse(line) as { status: string }).status);
}

try {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(`npm install --no-audit --prefer-offline "${packageSource()}"`);
  for (const name of ['cat.jpg', 'coffee.jpg']) {
    cpSync(packagePath('test/fixtures/photos', name), join(folder, 'photos', name));
  }

  const metaseal = join('node_modules', '.bin', 'metaseal');
  run(`${metaseal} keygen --out keys`);
  run(`${metaseal} seal photos --key keys/private.pem --out-dir sealed --caption "From the command line"`);
  const verify = `${metaseal} verify --no-trust-store --trust keys/public.pem --json`;
  assert.deepEqual(statuses(run(`${verify} sealed`)), ['verified', 'verified']);
  assert.deepEqual(statuses(run(`${verify} photos/cat.jpg`, { status: 1 })), ['no-seal']);

  writeFileSync(join(folder, 'caller.ts'), CALLER);
  run(`node "${packagePath('node_modules/typescript/bin/tsc')}" --strict --module nodenext --lib es2022 caller.ts`);
  run('node caller.js');
  console.log('The installed command line and library work.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
