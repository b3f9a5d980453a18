/** Bundles the worker, so that the product runs as it ships and stays the same throughout a run. */
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { packagePath } from '../../src/node/package.ts';
import { MODEL_FILES } from '../../src/watermark/inn/network.ts';

export interface Build {
  file: string;
  /** A digest of the code and the model. Results of another build are measured again. */
  id: string;
}

export async function buildWorker(): Promise<Build> {
  // It lies inside the package, where its imports and the model files resolve.
  const file = packagePath('runs', `bench-worker-${process.pid}.mjs`);
  await build({
    entryPoints: [packagePath('test/bench/worker.ts')],
    outfile: file,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  });
  const hash = createHash('sha256');
  for (const path of [file, ...MODEL_FILES.map((name) => packagePath('models', name))])
    hash.update(await readFile(path));
  return { file, id: hash.digest('hex').slice(0, 12) };
}
