/** Where a captioning model comes from: the hub, a mirror of it, or a folder. */
import { messageOf, MetasealError } from '../errors.ts';
import type { Hash } from './hash.ts';

export interface FileFacts {
  /** Absent if the server does not say. */
  bytes?: number;
  /** Changes when the content does. */
  revision: string;
  /** Absent if none is pinned and the source states none. */
  hash?: Hash;
}

export interface ModelSource {
  model: string;
  /** A server's address or a folder's name, for the user. */
  origin: string;
  /** Nothing if there is no such file. */
  inspect(path: string, signal: AbortSignal): Promise<FileFacts | undefined>;
  /** The file from `offset` on, or from 0 if the source cannot resume. */
  open(
    path: string,
    offset: number,
    signal: AbortSignal,
  ): Promise<{ offset: number; body: ReadableStream<Uint8Array> }>;
}

/** A model in a folder on this device. `find` gives the file at a path inside it. */
export function folderSource(
  model: string,
  origin: string,
  find: (path: string) => Promise<{ blob: Blob; modified: number } | undefined>,
): ModelSource {
  return {
    model,
    origin,
    async inspect(path) {
      const file = await find(path);
      return file && { bytes: file.blob.size, revision: String(file.modified) };
    },
    async open(path, offset) {
      const file = await find(path);
      if (!file) throw downloadFailure(origin, `${path} has gone`);
      return { offset, body: file.blob.slice(offset).stream() };
    },
  };
}

export function downloadFailure(origin: string, cause: unknown): MetasealError {
  // Node's fetch hides the reason behind "fetch failed".
  const reason = messageOf((cause instanceof Error && cause.cause) || cause) || messageOf(cause);
  return new MetasealError(
    'captioner-download-failed',
    `The captioner could not be fetched from ${origin} (${reason}). Try again, or use another mirror or a local folder.`,
    { cause },
  );
}
