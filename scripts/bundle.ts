/** Bundles the command line and the library. Chunks lie flat beside the worker scripts that they start. */
import { build } from 'esbuild';
import { packagePath } from '../src/node/package.ts';
import { buildCaptionProcess } from './caption-bundle.ts';

export async function bundleForNode(outDir: string): Promise<void> {
  await Promise.all([
    buildCaptionProcess(outDir),
    build({
      absWorkingDir: packagePath(),
      entryPoints: { index: 'src/index.ts', cli: 'src/node/cli/main.ts', worker: 'src/node/cli/worker.ts' },
      outdir: outDir,
      bundle: true,
      splitting: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      target: 'node20',
    }),
  ]);
}
