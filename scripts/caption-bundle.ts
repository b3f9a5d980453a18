/**
 * Bundles the command line's captioning process. transformers.js goes inside it, on onnxruntime-web:
 * installed as a package it would bring onnxruntime-node, 290 MB with an install script that fails offline.
 */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const NOTICE = '/*! Includes transformers.js, tokenizers.js (Apache-2.0) and jinja.js (MIT), by Hugging Face. */';

const onWasm: Plugin = {
  name: 'transformers-on-wasm',
  setup(bundler) {
    bundler.onResolve({ filter: /^@huggingface\/transformers$/ }, () => ({
      path: join(ROOT, 'node_modules/@huggingface/transformers/src/transformers.js'),
    }));
    bundler.onResolve({ filter: /^onnxruntime-/ }, () => ({ path: 'onnxruntime-web', external: true }));
    bundler.onLoad({ filter: /backends[\\/]onnx-node\.js$/ }, () => ({
      contents: 'export * as default from "onnxruntime-web";',
    }));
    // Left alone, it would point onnxruntime-web at a CDN in place of the WASM beside it.
    bundler.onLoad({ filter: /backends[\\/]onnx\.js$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      const contents = source.replace('!ONNX_ENV.wasm.wasmPaths', 'false');
      if (contents === source) throw new Error(`${path} has changed: find where it now sets wasmPaths.`);
      return { contents };
    });
  },
};

export async function buildCaptionProcess(outDir: string): Promise<void> {
  await build({
    entryPoints: [join(ROOT, 'src/node/caption-process.ts')],
    outfile: join(outDir, 'caption-process.js'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    // transformers.js finds its model classes by their names.
    minifySyntax: true,
    minifyWhitespace: true,
    external: ['sharp'],
    banner: { js: NOTICE },
    plugins: [onWasm],
  });
}
