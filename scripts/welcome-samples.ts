/** Adds the welcome page's samples to a build. They are sealed anew whenever the model or the sealing code changes. */
import { execFile } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { ResolvedPublicFile } from 'wxt';
import { cachedFolder } from './cached-folder.ts';
import { sourceHash } from './source-hash.ts';

export async function welcomeSamples(root: string): Promise<ResolvedPublicFile[]> {
  const folder = await cachedFolder(
    join(root, 'node_modules/.cache/metaseal-samples', sourceHash('samples')),
    (draft) =>
      promisify(execFile)(process.execPath, ['--import', 'tsx', 'scripts/seal-samples.ts', draft], { cwd: root }),
  );
  return (await readdir(folder)).map((name) => ({ absoluteSrc: join(folder, name), relativeDest: `samples/${name}` }));
}
