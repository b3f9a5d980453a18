/** Fetches a remote manifest, a C2PA list or an original: without cookies or redirects, and within bounds of time and size. */
import { MetasealError, messageOf } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { isPrivateLine } from '../../trust/originals.ts';
import { LIST_FILES, type ListFile, type SavedAnchors } from './anchors.ts';
import { parseCertificates } from './certificate.ts';

const TIMEOUT_MS = 25_000;
/** Ten times the largest list. */
const MAX_LIST_BYTES = 2_000_000;

export const LIST_HOST = 'raw.githubusercontent.com';
const OFFICIAL = `https://${LIST_HOST}/c2pa-org/conformance-public/main/trust-list/`;
const INTERIM = `https://${LIST_HOST}/contentauth/verify-site/main/static/trust/`;

export async function downloadWithin(address: string, limit: number, timeoutMs = TIMEOUT_MS): Promise<Uint8Array> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const failed = (why: string, cause?: unknown): MetasealError =>
    new MetasealError('download-failed', `Nothing was fetched from ${url?.host || address}: ${why}.`, { cause });
  if (!url || !isPrivateLine(url)) {
    throw failed('the address is not HTTPS');
  }
  const done = new AbortController();
  const timer = setTimeout(() => done.abort(new Error('it took too long')), timeoutMs);
  try {
    const privately = { credentials: 'omit', referrerPolicy: 'no-referrer', cache: 'no-store' } as const;
    const { ok, status, body } = await fetch(url, { ...privately, redirect: 'manual', signal: done.signal });
    // A browser reports a redirect as status 0.
    if (!ok) throw new Error(status < 400 ? 'the address redirects' : `the server answered HTTP ${status}`);
    const chunks: BlobPart[] = [];
    let size = 0;
    for await (const chunk of body ?? []) {
      if ((size += chunk.length) > limit) throw new Error(`the answer is over ${limit / 1e6} MB`);
      chunks.push(chunk);
    }
    return new Uint8Array(await new Blob(chunks).arrayBuffer());
  } catch (cause) {
    throw failed(messageOf(cause instanceof Error ? (cause.cause ?? cause) : cause), cause);
  } finally {
    clearTimeout(timer);
    done.abort();
  }
}

/** A mirror holds the files under the names that they have in c2pa-lists/. */
export function listAddress(file: ListFile, mirror?: string): string {
  if (mirror) return `${mirror.replace(/\/$/, '')}/${file}`;
  return file.startsWith('interim-') ? INTERIM + file.slice('interim-'.length) : OFFICIAL + file;
}

/** Every file of both lists, or an error: half a refresh is never saved. */
export async function downloadLists(mirror?: string): Promise<NonNullable<SavedAnchors['refreshed']>> {
  const files = await Promise.all(
    Object.values(LIST_FILES).map(async (file) => {
      const bytes = await downloadWithin(listAddress(file, mirror), MAX_LIST_BYTES);
      try {
        const text = decodeText(bytes);
        if (file !== LIST_FILES.purposes) parseCertificates(text);
        else if (!/^\d+(\.\d+)+\s*$/m.test(text)) throw new Error('It names no key purpose.');
        return [file, text] as const;
      } catch (cause) {
        throw new MetasealError('bad-list', `The downloaded ${file} is not a trust list. Try again later.`, { cause });
      }
    }),
  );
  return { date: new Date().toISOString(), files: Object.fromEntries(files) };
}
