/** Runs the command line as users do: bundled, in a process of its own, with no saved signers or captioner. */
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { bundleForNode } from '../../scripts/bundle.ts';
import { packagePath } from '../../src/node/package.ts';

interface CliOptions {
  /** All of standard input. */
  input?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string>;
}

let folder: string | undefined;
let built: Promise<void> | undefined;

afterAll(() => folder && rmSync(folder, { recursive: true, force: true }));

/** Built once a test file, inside the package so that it finds the models and the dependencies. */
async function buildFolder() {
  mkdirSync(packagePath('.output'), { recursive: true });
  folder ??= mkdtempSync(packagePath('.output', 'cli-'));
  await (built ??= bundleForNode(folder));
  return folder;
}

/** Leaves standard input open. `finished` gives the exit code and both outputs. */
export async function startCli(args: string[], { cwd, env }: CliOptions = {}) {
  const build = await buildFolder();
  const stores = { METASEAL_CONFIG_DIR: join(build, 'config'), METASEAL_CACHE_DIR: join(build, 'cache') };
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
