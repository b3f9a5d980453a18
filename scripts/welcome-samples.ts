/** Adds the welcome page's samples to a build. They are sealed anew whenever the model or the sealing code changes. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { ResolvedPublicFile } from 'wxt';

const SCRIPT = 'scripts/seal-samples.ts';
const INPUTS = ['models', ...['image', 'watermark', 'provenance', 'pipeline'].map((stage) => `src/${stage}`)];

export async function welcomeSamples(root: string): Promise<ResolvedPublicFile[]> {
  const cache = join(root, 'node_modules/.cache/metaseal-samples');
  const folder = join(cache, await hashOfInputs(root));
  if (!existsSync(folder)) {
    await mkdir(cache, { recursive: true });
    const draft = await mkdtemp(`${folder}-`);
    try {
      await promisify(execFile)(process.execPath, ['--import', 'tsx', SCRIPT, draft], { cwd: root });
      // A build for another browser may have got there first.
      if (!existsSync(folder)) await rename(draft, folder);
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }
  return (await readdir(folder)).map((name) => ({ absoluteSrc: join(folder, name), relativeDest: `samples/${name}` }));
}

async function hashOfInputs(root: string): Promise<string> {
  const hash = createHash('sha256').update(await readFile(join(root, SCRIPT)));
  for (const folder of INPUTS) {
    const names = (await readdir(join(root, folder), { recursive: true })).filter((name) => /\.(ts|onnx)$/.test(name));
    for (const name of names.sort()) hash.update(await readFile(join(root, folder, name)));
  }
  return hash.digest('hex').slice(0, 16);
}
