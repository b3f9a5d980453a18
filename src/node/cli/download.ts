/** Reads a picture that the user named by its path or by its address on the web. */
import { unescape } from 'node:querystring';
import { MetasealError, messageOf } from '../../errors.ts';
import { checkFileSize } from '../../image/files/limits.ts';
import { proxiedFetch } from '../proxy.ts';
import { readInput } from '../read-file.ts';

const TIMEOUT_SECONDS = 60;

export function isWebAddress(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

/** The last part of an address's path, as a name that stays inside any folder. */
export function fileNameIn(address: string): string {
  const last = address
    .replace(/[?#].*/s, '')
    .replace(/\/+$/, '')
    .replace(/.*[/@]/s, '');
  return (
    unescape(last)
      .replace(/[\p{Cc}/\\:*?"<>|]/gu, '_')
      .replace(/^\.+/, '')
      .slice(-120) || 'picture'
  );
}

export function readPicture(path: string): Promise<Uint8Array> {
  return isWebAddress(path) ? download(path) : readInput(path);
}

async function download(address: string): Promise<Uint8Array> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || url.username || url.password) {
    throw failed(url ? 'the address holds a user name or password' : 'this is not a valid address');
  }
  const done = new AbortController();
  const timeout = setTimeout(
    () => done.abort(failed(`it took more than ${TIMEOUT_SECONDS} seconds`)),
    TIMEOUT_SECONDS * 1000,
  );
  try {
    // Some hosts answer a request that accepts HTML with a page.
    const response = await proxiedFetch(url, { headers: { accept: 'image/*' }, signal: done.signal });
    if (!response.ok) throw failed(`the server answered HTTP ${response.status}`);
    checkFileSize(Number(response.headers.get('content-length')) || 0);
    const parts: Uint8Array[] = [];
    let length = 0;
    for await (const part of response.body ?? []) {
      checkFileSize((length += part.length));
      parts.push(part);
    }
    return Buffer.concat(parts);
  } catch (error) {
    let cause = error;
    // The reason is hidden behind "fetch failed".
    while (!(cause instanceof MetasealError) && cause instanceof Error && cause.cause) cause = cause.cause;
    throw cause instanceof MetasealError ? cause : failed(messageOf(cause) || 'the server could not be reached');
  } finally {
    clearTimeout(timeout);
    done.abort();
  }
}

function failed(reason: string): MetasealError {
  return new MetasealError(
    'download-failed',
    `The picture could not be downloaded: ${reason}. Check the address, or save the picture and name its file.`,
  );
}
