/**
 * Builds the extension for tests, unless the last build was of the same sources. METASEAL_OUT_DIR moves the output,
 * and METASEAL_SKIP_BUILD reuses it whatever has changed.
 */
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { sourceHash } from '../../../scripts/source-hash.ts';

type Target = 'chrome' | 'firefox';

export const OUT_DIR = resolve(process.env.METASEAL_OUT_DIR ?? '.output');

export function extensionPath(target: Target = 'chrome') {
  return resolve(OUT_DIR, `${target}-mv3`);
}

export async function buildExtension(target: Target) {
  if (process.env.METASEAL_SKIP_BUILD && existsSync(extensionPath(target))) return;
  // Inside the output, which any other build clears.
  const stamp = resolve(extensionPath(target), 'source-hash.txt');
  const hash = sourceHash('extension');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  const wxt = resolve('node_modules/wxt/bin/wxt.mjs');
  // Vitest sets NODE_ENV to "test", which would make this a development build.
  const env = { ...process.env, NODE_ENV: 'production' };
  await promisify(execFile)(process.execPath, [wxt, 'build', '--browser', target], { env });
  writeFileSync(stamp, hash);
}
