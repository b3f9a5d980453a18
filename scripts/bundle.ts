/** Bundles the command line and the library. Chunks lie flat beside the worker scripts that they start. */
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { packagePath } from '../src/node/package.ts';
import { buildCaptionProcess } from './caption-bundle.ts';

/** These have files of their own, or are seldom loaded. */
const LEFT_OUT = ['onnxruntime-web', '@contentauth/c2pa-wasm', 'libheif-js', 'undici'];

/** What esbuild's output needs, where a bundled package requires one of Node's modules. */
const REQUIRE = "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);";

/** Imported, sharp takes twice as long to load: Node then scans its CommonJS dependencies for their exports. */
const requiredSharp: Plugin = {
  name: 'required-sharp',
  setup(bundler) {
    bundler.onResolve({ filter: /^sharp$/ }, ({ path, kind }) =>
      kind === 'require-call' ? { path, external: true } : { path, namespace: 'required' },
    );
    bundler.onLoad({ filter: /^sharp$/, namespace: 'required' }, () => ({
      contents: "export default require('sharp');",
    }));
  },
};

/** The licence of every package that a bundle took code from. */
async function licencesOf({ inputs }: Metafile): Promise<string> {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().map(async (relative) => {
    const folder = resolve(packagePath(), relative);
    const manifest = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8')) as Record<string, string>;
    const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
    const text = file ? await readFile(join(folder, file), 'utf8') : '';
    return `${manifest.name} ${manifest.version} (${manifest.license})\n\n${text}`;
  });
  return (await Promise.all(notices)).join(`\n${'-'.repeat(80)}\n\n`);
}

export async function bundleForNode(outDir: string): Promise<void> {
  const common: BuildOptions = {
    absWorkingDir: packagePath(),
    outdir: outDir,
    bundle: true,
    splitting: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
  };
  const [{ metafile }] = await Promise.all([
    // The command line holds its small dependencies, as finding and loading their files took longer than a check.
    build({
      ...common,
      entryPoints: { cli: 'src/node/cli/main.ts', worker: 'src/node/cli/worker.ts' },
      external: LEFT_OUT,
      // Its entry for Node also loads what writes PNG files.
      alias: { qrcode: 'qrcode/lib/browser.js' },
      mainFields: ['module', 'main'],
      banner: { js: REQUIRE },
      plugins: [requiredSharp],
      metafile: true,
    }),
    build({ ...common, entryPoints: { index: 'src/index.ts' }, packages: 'external' }),
    buildCaptionProcess(outDir),
  ]);
  await writeFile(join(outDir, 'LICENSES.txt'), await licencesOf(metafile));
}
