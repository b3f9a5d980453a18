/** Finds the files of a model and their size, before any of them is fetched. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, randomBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { downloadFailure, type ModelSource } from './source.ts';

export interface PlannedFile {
  path: string;
  /** Its name in the store. The same content from the same place gets the same name, so a retry resumes. */
  name: string;
  bytes?: number;
}

export interface Plan {
  source: ModelSource;
  files: PlannedFile[];
  /** Absent if the server keeps the size of the weights to itself. */
  bytes?: number;
}

/** A server that sends nothing for this long has stalled. */
export const STALL_MS = 30_000;

export const NETWORKS = ['encoder_model', 'decoder_model_merged'] as const;
export const quantisedPath = (network: string): string => `onnx/${network}_quantized.onnx`;

const OPTIONAL = 'generation_config.json';
/** Each entry lists alternatives, best first. */
const WANTED = [
  ['config.json'],
  [OPTIONAL],
  ['preprocessor_config.json'],
  ['tokenizer.json'],
  ['tokenizer_config.json'],
  ...NETWORKS.map((network) => [quantisedPath(network), `onnx/${network}.onnx`]),
];

/** Every path that a plan can hold. */
export const MODEL_PATHS: readonly string[] = WANTED.flat();

export async function planDownload(source: ModelSource, signal?: AbortSignal): Promise<Plan> {
  const files: PlannedFile[] = [];
  for (const paths of WANTED) {
    const file = await findFirst(source, paths, signal);
    if (file) files.push(file);
    else if (paths[0] !== OPTIONAL) {
      throw new MetasealError(
        'captioner-not-found',
        `${source.origin} has no ${paths[0]} for ${source.model}. Check the name: it must be a public image-to-text model converted for transformers.js.`,
      );
    }
  }
  const sized = files.every(({ path, bytes }) => bytes !== undefined || !path.endsWith('.onnx'));
  return { source, files, bytes: sized ? files.reduce((sum, { bytes = 0 }) => sum + bytes, 0) : undefined };
}

async function findFirst(source: ModelSource, paths: string[], cancel?: AbortSignal): Promise<PlannedFile | undefined> {
  for (const path of paths) {
    const signal = AbortSignal.any([AbortSignal.timeout(STALL_MS), ...(cancel ? [cancel] : [])]);
    const facts = await source.inspect(path, signal).catch((cause: unknown) => {
      throwIfCancelled(cancel);
      throw cause instanceof MetasealError ? cause : downloadFailure(source.origin, cause);
    });
    if (!facts) continue;
    // Without a size, a whole file cannot be told from a partial one, so it is never reused.
    const identity = JSON.stringify([source.origin, source.model, path, facts.revision, facts.bytes]);
    const name = facts.bytes === undefined ? randomBytes(16) : sha256(utf8ToBytes(identity)).subarray(0, 16);
    return { path, name: bytesToHex(name), bytes: facts.bytes };
  }
  return undefined;
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  throw new MetasealError('captioner-cancelled', 'The download was cancelled. Start it again to go on from there.');
}

/** A size as people say it: `1.2 MB`, `247 MB`. */
export function formatMegabytes(bytes: number): string {
  const megabytes = bytes / 1e6;
  return `${megabytes.toFixed(megabytes < 10 ? 1 : 0)} MB`;
}
