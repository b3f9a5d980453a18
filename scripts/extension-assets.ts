/** What the extension ships besides its code: the models, the WASM libraries, the C2PA lists and the merged locale. */
import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Plugin } from 'vite';
import type { ResolvedPublicFile } from 'wxt';
import { CREDENTIAL_MESSAGES } from '../src/pipeline/credentials/messages.ts';
import { AGREEMENT_MESSAGES } from '../src/pipeline/fresh-caption.ts';
import { ORIGINAL_MESSAGES } from '../src/pipeline/original/outcome.ts';
import { VERDICT_MESSAGES } from '../src/pipeline/verdict/wording.ts';

const ORT_FILES = ['ort-wasm-simd-threaded.asyncify.mjs', 'ort-wasm-simd-threaded.asyncify.wasm'];

export async function bundledFiles(root: string): Promise<ResolvedPublicFile[]> {
  const models = (await readdir(join(root, 'models'))).filter((name) => name.endsWith('.onnx'));
  const lists = await readdir(join(root, 'c2pa-lists'));
  const messages = Object.entries(await englishMessages(root)).map(([key, text]) => [
    key,
    { message: text.replaceAll('$', '$$$$') },
  ]);
  return [
    ...models.map((name) => ({ absoluteSrc: join(root, 'models', name), relativeDest: `models/${name}` })),
    ...ORT_FILES.map((name) => ({
      absoluteSrc: join(root, 'node_modules/onnxruntime-web/dist', name),
      relativeDest: `ort/${name}`,
    })),
    {
      absoluteSrc: join(root, 'node_modules/@contentauth/c2pa-wasm/pkg/c2pa_bg.wasm'),
      relativeDest: 'c2pa/c2pa_bg.wasm',
    },
    ...lists.map((name) => ({ absoluteSrc: join(root, 'c2pa-lists', name), relativeDest: `c2pa-lists/${name}` })),
    { contents: JSON.stringify(Object.fromEntries(messages), null, 1), relativeDest: '_locales/en/messages.json' },
  ];
}

/** The verdicts' wording and every feature's `messages.json`, as one table. */
export async function englishMessages(root: string): Promise<Record<string, string>> {
  const folder = join(root, 'src/extension');
  const files = (await readdir(folder, { recursive: true })).filter((file) => basename(file) === 'messages.json');
  const merged: Record<string, string> = {
    ...VERDICT_MESSAGES,
    ...AGREEMENT_MESSAGES,
    ...CREDENTIAL_MESSAGES,
    ...ORIGINAL_MESSAGES,
  };
  for (const file of files.sort()) {
    const table = JSON.parse(await readFile(join(folder, file), 'utf8')) as Record<string, string>;
    for (const [key, text] of Object.entries(table)) {
      if (key in merged || !/^\w+$/.test(key)) throw new Error(`${file}: the key "${key}" is taken or malformed.`);
      merged[key] = text;
    }
  }
  return merged;
}

/** Points transformers.js at the bundled WASM. Stores refuse remote code, even a loader that never runs. */
export function withoutCdnLoader(): Plugin {
  return {
    name: 'without-cdn-loader',
    transform(code, id) {
      if (!id.includes('@huggingface/transformers')) return null;
      return { code: code.replace(/`https:\/\/cdn\.jsdelivr\.net\/[^`]*`/g, '"/ort/"'), map: null };
    },
  };
}
