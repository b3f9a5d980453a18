/** Finds the files of a model and their size, before any of them is fetched. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, randomBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { OFFERED_MODELS } from './catalogue.ts';
import type { Hash } from './hash.ts';
import { hubSource } from './hub.ts';
import { CAPTIONER_SETTINGS, CAPTIONERS, networkPaths, OPTIONAL_SETTINGS, SENTENCE_PATHS } from './layout.ts';
import { downloadFailure, type ModelSource } from './source.ts';

export interface PlannedFile {
  path: string;
  /** Its name in the store. The same content from the same place gets the same name, so a retry resumes. */
  name: string;
  bytes?: number;
  hash?: Hash;
}

export interface Plan {
  source: ModelSource;
  files: PlannedFile[];
  /** Absent if the server keeps the size of the weights to itself. */
  bytes?: number;
}

/** A server that sends nothing for this long has stalled. */
export const STALL_MS = 30_000;

export async function planDownload(source: ModelSource, signal?: AbortSignal): Promise<Plan> {
  const files = [...(await findCaptioner(source, signal)), ...(await findSentenceModel(source, signal))];
  const sized = files.every(({ path, bytes }) => bytes !== undefined || !path.endsWith('.onnx'));
  return { source, files, bytes: sized ? files.reduce((sum, { bytes = 0 }) => sum + bytes, 0) : undefined };
}

/** Without a name, takes the first model on offer that the server has: a mirror may hold only the paper's. */
export async function planFromHub(model?: string, mirror?: string, signal?: AbortSignal): Promise<Plan> {
  let missing: MetasealError | undefined;
  for (const name of model === undefined ? OFFERED_MODELS.map(({ name }) => name) : [model]) {
    try {
      return await planDownload(hubSource(name, mirror), signal);
    } catch (error) {
      if (!(error instanceof MetasealError) || error.code !== 'captioner-not-found') throw error;
      missing ??= error;
    }
  }
  throw missing;
}

async function findCaptioner(source: ModelSource, signal?: AbortSignal): Promise<PlannedFile[]> {
  const files: PlannedFile[] = [];
  const add = async (paths: string[]): Promise<void> => {
    const file = await findFirst(source, paths, signal);
    if (file) files.push(file);
    else if (paths[0] !== OPTIONAL_SETTINGS) throw notFound(source, paths[0]);
  };
  for (const path of CAPTIONER_SETTINGS) await add([path]);
  for (const layout of CAPTIONERS) {
    const [encoders, ...others] = networkPaths(layout);
    const encoder = await findFirst(source, encoders, signal);
    if (!encoder) continue;
    files.push(encoder);
    for (const paths of [...layout.settings.map((path) => [path]), ...others]) await add(paths);
    return files;
  }
  throw notFound(source, CAPTIONERS.map((layout) => networkPaths(layout)[0][0]).join(' or '));
}

/** All of its files or none. A captioner works without it. */
async function findSentenceModel(source: ModelSource, signal?: AbortSignal): Promise<PlannedFile[]> {
  const files: PlannedFile[] = [];
  for (const path of SENTENCE_PATHS) {
    const file = await findFirst(source, [path], signal);
    if (!file) return [];
    files.push(file);
  }
  return files;
}

function notFound({ origin, model }: ModelSource, what: string): MetasealError {
  return new MetasealError(
    'captioner-not-found',
    `${origin} has no ${what} for ${model}. Check the name: it must be a public image-to-text model converted for transformers.js.`,
  );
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
    return { path, name: bytesToHex(name), bytes: facts.bytes, hash: facts.hash };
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
