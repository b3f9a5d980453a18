/** Copies a plan's files into the store, going on from whatever an earlier try left there. */
import { messageOf, MetasealError } from '../errors.ts';
import { hasHash } from './hash.ts';
import { STALL_MS, throwIfCancelled, type Plan, type PlannedFile } from './plan.ts';
import { downloadFailure, type ModelSource } from './source.ts';
import type { Manifest, ModelStore } from './store.ts';

export interface DownloadOptions {
  signal?: AbortSignal;
  /** Called with the number of bytes that have arrived, those of earlier tries included. */
  onProgress?: (loaded: number) => void;
}

/** Bytes are stored in pieces of this size, so a download needs little memory. */
const PIECE_BYTES = 4 * 2 ** 20;
/** No larger file fits WASM's memory. It also ends a response that never does. */
const MAX_FILE_BYTES = 2 ** 31;

export async function download(plan: Plan, store: ModelStore, options: DownloadOptions): Promise<Manifest['files']> {
  const stored = await store.sizes().catch(throwStorageFailure);
  const files: Manifest['files'] = [];
  let done = 0;
  for (const file of plan.files) {
    const onProgress = (loaded: number): void => options.onProgress?.(done + loaded);
    let bytes = stored.get(file.name) ?? 0;
    if (bytes !== file.bytes) bytes = await copy(plan.source, file, bytes, store, { ...options, onProgress });
    onProgress(bytes);
    await checkHash(plan.source, file, store, options.signal);
    done += bytes;
    files.push({ path: file.path, name: file.name, bytes });
  }
  return files;
}

async function checkHash(
  source: ModelSource,
  file: PlannedFile,
  store: ModelStore,
  signal?: AbortSignal,
): Promise<void> {
  try {
    if (!file.hash || (await hasHash(await store.read(file.name), file.hash, signal))) return;
    await store.delete(file.name);
  } catch (cause) {
    throwIfCancelled(signal);
    throwStorageFailure(cause);
  }
  throw new MetasealError(
    'captioner-wrong-hash',
    `${file.path} from ${source.origin} does not have the hash that it should, so it was not kept. Try again, or use another mirror.`,
  );
}

async function copy(
  source: ModelSource,
  file: PlannedFile,
  present: number,
  store: ModelStore,
  { signal: cancel, onProgress }: DownloadOptions,
): Promise<number> {
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(cancel ? [cancel] : [])]);
  const watch = (): ReturnType<typeof setTimeout> => setTimeout(() => stop.abort(new Error('it stalled')), STALL_MS);
  let watchdog = watch();
  let piece: Uint8Array<ArrayBuffer>[] = [];
  let [written, received] = [0, 0];
  const flush = async (): Promise<void> => {
    const blob = new Blob(piece);
    piece = [];
    if (blob.size > 0) await store.write(file.name, written, blob).catch(throwStorageFailure);
    written += blob.size;
  };
  try {
    const limit = Math.min(file.bytes ?? Infinity, MAX_FILE_BYTES);
    const { offset, body } = await source.open(file.path, present < limit ? present : 0, signal);
    if (offset === 0) await store.delete(file.name).catch(throwStorageFailure);
    written = received = offset;
    const reader = body.getReader();
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      signal.throwIfAborted();
      clearTimeout(watchdog);
      received += read.value.length;
      if (received > limit) throw new Error(`${file.path} is longer than it can be`);
      piece.push(read.value as Uint8Array<ArrayBuffer>);
      if (received - written >= PIECE_BYTES) await flush();
      onProgress?.(received);
      watchdog = watch();
    }
    if (received < (file.bytes ?? 1)) throw new Error(`${file.path} ended early`);
    return received;
  } catch (cause) {
    throwIfCancelled(cancel);
    throw cause instanceof MetasealError ? cause : downloadFailure(source.origin, cause);
  } finally {
    clearTimeout(watchdog);
    stop.abort();
    // Also after a failure: what arrived is where the next try starts.
    await flush();
  }
}

export function throwStorageFailure(cause: unknown): never {
  if (cause instanceof MetasealError) throw cause;
  const { name, code } = (cause ?? {}) as { name?: unknown; code?: unknown };
  if (name === 'QuotaExceededError' || code === 'ENOSPC' || code === 'EDQUOT') {
    const message = 'There is no room for the captioner on this disk. Free some space and try again.';
    throw new MetasealError('captioner-disk-full', message, { cause });
  }
  const message = `The captioner’s storage cannot be used (${messageOf(cause)}). Check that it is writable and has room.`;
  throw new MetasealError('captioner-storage-failed', message, { cause });
}
