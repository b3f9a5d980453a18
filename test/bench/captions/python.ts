/** SmolVLM in Python, for the caption benchmarks: its export, and captions from PyTorch or native onnxruntime. */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { oneSentence, PROMPT } from '../../../src/captioner/sentence.ts';

/** The export and every caption are kept here. Delete it to measure afresh. */
export const RUNS = resolve('runs/captions');

/** The recipes of models/training/captioner/quantise.py, each with the file that it writes last. */
const DECODERS = { 'per-token': 'decoder_model_merged_quantized.onnx', 'like-hub': 'decoder_model_merged_q4.onnx' };
export type Recipe = keyof typeof DECODERS;
type Writer = 'pytorch' | Recipe;

export const isRecipe = (name: string): name is Recipe => Object.hasOwn(DECODERS, name);

async function python(module: string, args: string[], onLine: (line: string) => void = console.error) {
  const child = spawn(process.env.PYTHON ?? 'python3', ['-m', `captioner.${module}`, ...args], {
    cwd: 'models/training',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  createInterface(child.stdout).on('line', onLine);
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`captioner.${module} failed. Install models/training/captioner/requirements.txt.`);
}

/** The folder of the export, which is made on first use. */
export async function exportedModel(recipe: Recipe) {
  const folder = join(RUNS, `smolvlm-${recipe}`);
  if (!existsSync(join(folder, 'onnx', DECODERS[recipe]))) await python('smolvlm', ['--recipe', recipe, folder]);
  return folder;
}

const cacheOf = (writer: Writer) => join(RUNS, `${writer}.jsonl`);
const keyOf = (path: string) => createHash('sha256').update(PROMPT).update(readFileSync(path)).digest('hex');

export function keepCaption(writer: Writer, path: string, caption: string) {
  mkdirSync(RUNS, { recursive: true });
  appendFileSync(cacheOf(writer), `${JSON.stringify([keyOf(path), caption])}\n`);
}

function keptCaptions(writer: Writer) {
  const lines = existsSync(cacheOf(writer)) ? readFileSync(cacheOf(writer), 'utf8').trim().split('\n') : [];
  return new Map<string, string>(lines.map((line) => JSON.parse(line)));
}

/** Each file's caption, cut as the product cuts it. An export's that is not kept comes from native onnxruntime. */
export async function captionsFrom(writer: Writer, paths: string[]): Promise<string[]> {
  const before = keptCaptions(writer);
  const missing = paths.filter((path) => !before.has(keyOf(path))).map((path) => resolve(path));
  if (missing.length > 0) {
    const model = writer === 'pytorch' ? [] : ['--onnx', await exportedModel(writer)];
    await python('describe', ['--prompt', PROMPT, ...model, ...missing], (line) => {
      const { path, caption } = JSON.parse(line);
      keepCaption(writer, path, caption);
    });
  }
  const kept = keptCaptions(writer);
  return paths.map((path) => oneSentence(kept.get(keyOf(path))!));
}
