/** Fetches a trust list: over HTTPS, with no cookies, and within bounds of time and size. */
import { MetasealError, messageOf } from '../errors.ts';
import { displayText } from '../text/display.ts';
import { parseSigners } from './import.ts';
import type { KnownSigner } from './known-signer.ts';
import { relativeTo } from './originals.ts';
import { checkListSize } from './signer.ts';
import { originOf } from './source.ts';

/** Under the 30 s after which a browser stops a service worker that waits for a response. */
const TIMEOUT_MS = 25_000;

export async function downloadSigners(url: string): Promise<KnownSigner[]> {
  try {
    return relativeTo(url, parseSigners(await download(url)));
  } catch (cause) {
    const origin = originOf(url);
    if (cause instanceof MetasealError) throw new MetasealError(cause.code, `${origin}: ${cause.message}`, { cause });
    const reason = displayText(messageOf(cause instanceof Error ? (cause.cause ?? cause) : cause));
    throw new MetasealError(
      'list-unreachable',
      `${origin} could not be reached (${reason}). Check the address and your connection, then try again.`,
      { cause },
    );
  }
}

async function download(url: string): Promise<Uint8Array> {
  const response = await fetch(url, {
    // A browser hides the steps of a redirect, and one of them could be plain HTTP.
    redirect: 'manual',
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
    cache: 'no-store',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  try {
    checkResponse(response);
  } catch (error) {
    await response.body?.cancel();
    throw error;
  }
  const chunks: BlobPart[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    checkListSize((size += chunk.length));
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function checkResponse({ ok, status, type, headers }: Response): void {
  if (type === 'opaqueredirect' || (status >= 300 && status < 400)) {
    throw new MetasealError('list-redirected', 'This address redirects. Subscribe to the address that it leads to.');
  }
  if (status === 404 || (ok && headers.get('content-type')?.startsWith('text/html'))) {
    throw new MetasealError(
      'list-not-found',
      `No trust list is published here (${ok ? 'the answer is a web page' : 'HTTP 404'}). Check the address, or ask the publisher for their public key.`,
    );
  }
  if (!ok) {
    throw new MetasealError(
      'list-unavailable',
      `The server answered HTTP ${status}. Try later, or tell the publisher.`,
    );
  }
  checkListSize(Number(headers.get('content-length')));
}
