/** Builds the extension for tests. METASEAL_OUT_DIR moves the output, and METASEAL_SKIP_BUILD reuses it. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

type Target = 'chrome' | 'firefox';

export const OUT_DIR = resolve(process.env.METASEAL_OUT_DIR ?? '.output');

export function extensionPath(target: Target = 'chrome') {
  return resolve(OUT_DIR, `${target}-mv3`);
}

export async function buildExtension(target: Target) {
  if (process.env.METASEAL_SKIP_BUILD && existsSync(extensionPath(target))) return;
  const wxt = resolve('node_modules/wxt/bin/wxt.mjs');
  // Vitest sets NODE_ENV to "test", which would make this a development build.
  const env = { ...process.env, NODE_ENV: 'production' };
  await promisify(execFile)(process.execPath, [wxt, 'build', '--browser', target], { env });
}
