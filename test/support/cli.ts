/** Runs the command line as users do: bundled, in a process of its own, with no saved signers or captioner. */
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { bundleForNode } from '../../scripts/bundle.ts';
import { cachedFolder } from '../../scripts/cached-folder.ts';
import { sourceHash } from '../../scripts/source-hash.ts';
import { packagePath } from '../../src/node/package.ts';

interface CliOptions {
  /** All of standard input. */
  input?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string>;
}

let bundle: Promise<string> | undefined;
let home: string | undefined;

afterAll(() => home && rmSync(home, { recursive: true, force: true }));

/** The folder of cli.js, which all test files share. It lies in the package, to find the models and dependencies. */
export function bundledCli() {
  return (bundle ??= cachedFolder(packagePath('.output', 'test-cache', `cli-${sourceHash('cli')}`), bundleForNode));
}

/** Leaves standard input open. `finished` gives the exit code and both outputs. */
export async function startCli(args: string[], { cwd, env }: CliOptions = {}) {
  const build = await bundledCli();
  home ??= mkdtempSync(join(tmpdir(), 'metaseal-home-'));
  const stores = { METASEAL_CONFIG_DIR: join(home, 'config'), METASEAL_CACHE_DIR: join(home, 'cache') };
  const child = spawn(process.execPath, [join(build, 'cli.js'), ...args], {
    cwd,
    env: { ...process.env, ...stores, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  // A command need not read its input.
  child.stdin.on('error', () => undefined);
  const finished = new Promise<typeof output & { code: number | null }>((resolve) =>
    child.on('close', (code) => resolve({ code, ...output })),
  );
  return { child, output, finished };
}

export async function runCli(args: string[], options: CliOptions = {}) {
  const { child, finished } = await startCli(args, options);
  child.stdin.end(options.input);
  return finished;
}

export function jsonLines(stdout: string) {
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
