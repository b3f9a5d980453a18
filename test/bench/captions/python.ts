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
const EXPORT = join(RUNS, 'smolvlm');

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
export async function exportedModel() {
  if (!existsSync(join(EXPORT, 'onnx/decoder_model_merged_q4.onnx'))) await python('smolvlm', [EXPORT]);
  return EXPORT;
}

/** Each file's caption, cut to a sentence as the product cuts it. */
export async function captionsFrom(runtime: 'pytorch' | 'onnxruntime', paths: string[]): Promise<string[]> {
  mkdirSync(RUNS, { recursive: true });
  const cache = join(RUNS, `${runtime}.jsonl`);
  const lines = existsSync(cache) ? readFileSync(cache, 'utf8').trim().split('\n') : [];
  const known = new Map<string, string>(lines.map((line) => JSON.parse(line)));
  const keyOf = (path: string) => createHash('sha256').update(PROMPT).update(readFileSync(path)).digest('hex');
  const missing = paths.filter((path) => !known.has(keyOf(path))).map((path) => resolve(path));
  if (missing.length > 0) {
    const model = runtime === 'pytorch' ? [] : ['--onnx', await exportedModel()];
    await python('describe', ['--prompt', PROMPT, ...model, ...missing], (line) => {
      const { path, caption } = JSON.parse(line);
      known.set(keyOf(path), caption);
      appendFileSync(cache, `${JSON.stringify([keyOf(path), caption])}\n`);
    });
  }
  return paths.map((path) => oneSentence(known.get(keyOf(path))!));
}
