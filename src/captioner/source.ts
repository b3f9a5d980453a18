/** Where a captioning model comes from: the hub, a mirror of it, or a folder. */
import { messageOf, MetasealError } from '../errors.ts';

/** The paper's captioner, converted for transformers.js. */
export const DEFAULT_MODEL = 'Xenova/vit-gpt2-image-captioning';
/** Its quantised encoder (88 MB), decoder (159 MB) and tokenizer, to state before anything is asked of the hub. */
export const DEFAULT_MODEL_BYTES = 250_000_000;
export const DEFAULT_HUB = 'https://huggingface.co';

export interface FileFacts {
  /** Absent if the server does not say. */
  bytes?: number;
  /** Changes when the content does. */
  revision: string;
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

const MODEL_NAME = /^(\w[\w.-]{0,95}\/)?\w[\w.-]{0,95}$/;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
/** The hub answers 401 for a model that does not exist. */
const ABSENT = [401, 403, 404];

/** A model on a server with the hub's layout: `MIRROR/MODEL/resolve/main/FILE`. */
export function hubSource(model: string = DEFAULT_MODEL, mirror: string = DEFAULT_HUB): ModelSource {
  if (!MODEL_NAME.test(model)) {
    throw new MetasealError('captioner-bad-name', `That is not a model’s name. Give one like ${DEFAULT_MODEL}.`);
  }
  const origin = parseMirror(mirror);

  async function request(method: string, path: string, offset: number, signal: AbortSignal): Promise<Response> {
    return fetch(`${origin}/${model}/resolve/main/${path}`, {
      method,
      // Asking for a range also turns compression off, so lengths are those of the files.
      headers: { range: `bytes=${offset}-` },
      cache: 'no-store',
      credentials: 'omit',
      signal,
    }).catch((cause: unknown) => {
      throw downloadFailure(origin, cause);
    });
  }

  const refusal = (path: string, { status }: Response): MetasealError =>
    downloadFailure(origin, `status ${status} for ${path}`);

  return {
    model,
    origin,
    async inspect(path, signal) {
      const response = await request('HEAD', path, 0, signal);
      if (ABSENT.includes(response.status)) return undefined;
      if (!response.ok) throw refusal(path, response);
      const { headers } = response;
      const bytes = headers.has('content-encoding') ? undefined : Number(headers.get('content-length')) || undefined;
      return { bytes, revision: headers.get('etag') ?? headers.get('last-modified') ?? '' };
    },
    async open(path, offset, signal) {
      const response = await request('GET', path, offset, signal);
      if (!response.ok || !response.body) throw refusal(path, response);
      return { offset: response.status === 206 ? offset : 0, body: response.body };
    },
  };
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

/** What the model writes gets signed, so it may cross a network only under TLS. */
function parseMirror(mirror: string): string {
  const url = URL.canParse(mirror) ? new URL(mirror) : undefined;
  const secure = url?.protocol === 'https:' || (url?.protocol === 'http:' && LOOPBACK.test(url.hostname));
  if (!url || !secure || url.username || url.password || url.search) {
    throw new MetasealError(
      'captioner-bad-mirror',
      'A mirror must be an https:// address, or http:// on this computer, without a password or a query.',
    );
  }
  return url.origin + url.pathname.replace(/\/+$/, '');
}
