/** Models on the Hugging Face hub, or on a mirror of it. */
import * as v from 'valibot';
import { MetasealError } from '../errors.ts';
import { DEFAULT_MODEL, pinOf, SENTENCE_MODEL } from './catalogue.ts';
import type { Hash } from './hash.ts';
import { SENTENCES_FOLDER } from './layout.ts';
import { downloadFailure, type ModelSource } from './source.ts';

export const DEFAULT_HUB = 'https://huggingface.co';

const MODEL_NAME = /^(\w[\w.-]{0,95}\/)?\w[\w.-]{0,95}$/;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
/** The hub answers 401 for a model that does not exist. */
const ABSENT = [401, 403, 404];

const hex = (digits: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(new RegExp(`^[0-9a-f]{${digits}}$`)));

/** What the hub says of a commit. A large file has a SHA-256, and a small one only its name in git. */
const Listing = v.object({
  sha: hex(40),
  siblings: v.array(
    v.object({ rfilename: v.string(), blobId: v.nullish(hex(40)), lfs: v.nullish(v.object({ sha256: hex(64) })) }),
  ),
});

/** A captioner at `MIRROR/MODEL/resolve/REVISION/FILE`, with the sentence model from the same server. */
export function hubSource(model: string = DEFAULT_MODEL, mirror: string = DEFAULT_HUB): ModelSource {
  if (!MODEL_NAME.test(model)) {
    throw new MetasealError('captioner-bad-name', `That is not a model’s name. Give one like ${DEFAULT_MODEL}.`);
  }
  const origin = parseMirror(mirror);
  const [captioner, sentences] = [repository(model, origin), repository(SENTENCE_MODEL.name, origin)];
  const holder = (path: string): ModelSource => (path.startsWith(SENTENCES_FOLDER) ? sentences : captioner);
  const inner = (path: string): string => path.replace(SENTENCES_FOLDER, '');
  return {
    model,
    origin,
    inspect: (path, signal) => holder(path).inspect(inner(path), signal),
    open: (path, offset, signal) => holder(path).open(inner(path), offset, signal),
  };
}

function repository(model: string, origin: string): ModelSource {
  const pin = pinOf(model);
  let found: { revision: string; listing?: v.InferOutput<typeof Listing> } | undefined;

  async function request(address: string, init: RequestInit): Promise<Response> {
    return fetch(`${origin}/${address}`, { cache: 'no-store', credentials: 'omit', ...init }).catch(
      (cause: unknown) => {
        throw downloadFailure(origin, cause);
      },
    );
  }

  // Asking for a range also turns compression off, so lengths are those of the files.
  const file = (
    method: string,
    revision: string,
    path: string,
    offset: number,
    signal: AbortSignal,
  ): Promise<Response> =>
    request(`${model}/resolve/${revision}/${path}`, { method, headers: { range: `bytes=${offset}-` }, signal });

  const refusal = (what: string, { status }: Response): MetasealError =>
    downloadFailure(origin, `status ${status} for ${what}`);

  /** Every file comes from one commit. A mirror of plain files may list nothing, and may know only `main`. */
  async function findCommit(signal: AbortSignal): Promise<NonNullable<typeof found>> {
    const response = await request(`api/models/${model}/revision/${pin?.revision ?? 'main'}?blobs=true`, { signal });
    const stated = v.safeParse(v.pipe(v.string(), v.parseJson(), Listing), await response.text());
    if (stated.success) return { revision: pin?.revision ?? stated.output.sha, listing: stated.output };
    // A busy server must not cost the check of its hashes.
    if (response.status >= 500 || response.status === 429) throw refusal('the list of files', response);
    if (!pin) return { revision: 'main' };
    const { status } = await file('HEAD', pin.revision, 'config.json', 0, signal);
    return { revision: ABSENT.includes(status) && origin !== DEFAULT_HUB ? 'main' : pin.revision };
  }

  function hashOf(path: string): Hash | undefined {
    const stated = found?.listing?.siblings.find(({ rfilename }) => rfilename === path);
    const sha256 = pin?.sha256[path] ?? stated?.lfs?.sha256;
    if (sha256) return { kind: 'sha256', hex: sha256 };
    return stated?.blobId ? { kind: 'git', hex: stated.blobId } : undefined;
  }

  return {
    model,
    origin,
    async inspect(path, signal) {
      found ??= await findCommit(signal);
      const response = await file('HEAD', found.revision, path, 0, signal);
      if (ABSENT.includes(response.status)) return undefined;
      if (!response.ok) throw refusal(path, response);
      const { headers } = response;
      const bytes = headers.has('content-encoding') ? undefined : Number(headers.get('content-length')) || undefined;
      return { bytes, revision: headers.get('etag') ?? headers.get('last-modified') ?? '', hash: hashOf(path) };
    },
    async open(path, offset, signal) {
      found ??= await findCommit(signal);
      const response = await file('GET', found.revision, path, offset, signal);
      if (!response.ok || !response.body) throw refusal(path, response);
      return { offset: response.status === 206 ? offset : 0, body: response.body };
    },
  };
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
