/** Gets a picture's file by the route with the fewest rights that works. */
import * as v from 'valibot';
import { browser, type Browser } from 'wxt/browser';
import { checkFileSize } from '../../image/files/limits.ts';
import { sendSurely, sendToFrame, type Frame } from '../base/messaging/frames.ts';
import { defineMessage, handle } from '../base/messaging/protocol.ts';
import { fetchInPage, type Picture } from '../page/messages.ts';
import { mayFetch } from './address-guard.ts';
import { blobOf } from './screen.ts';

/** A picture, where it is, and who asks for it. */
export interface Target {
  frame: Frame;
  picture: Picture;
  pageUrl: string;
  incognito: boolean;
  /** An audit fetches what the page chose, not what the user did, and so has fewer rights. */
  audit: boolean;
}

const DOWNLOAD_TIMEOUT_MS = 60_000;

const lendReferrer = defineMessage(
  'picking/lend-referrer',
  v.object({ url: v.string(), referrer: v.string() }),
  v.number(),
);
const returnReferrer = defineMessage('picking/return-referrer', v.number(), v.void());

/**
 * Yields the file as each route gets it, since a host may answer a stranger with a placeholder:
 * the page's own fetch, the extension's, which CORS does not bind, and that with the page as referrer.
 */
export async function* download(url: string, target: Target): AsyncGenerator<Blob> {
  const { frame, picture, pageUrl, audit } = target;
  if (!mayFetch(url, [pageUrl, picture.origin], !audit)) return;
  if (url.startsWith('data:')) return yield await blobOf(url);

  const fromPage = await sendToFrame(frame, fetchInPage, url).catch(() => null);
  if (fromPage) yield await blobOf(fromPage);
  if (url.startsWith('blob:')) return;

  const plain = await fetchFile(url, target);
  if (plain) yield plain;
  if (!picture.origin.startsWith('http')) return;

  const rule = await sendSurely(lendReferrer, { url, referrer: `${picture.origin}/` }).catch(() => undefined);
  if (rule === undefined) return;
  const referred = await fetchFile(url, target, 'no-store').finally(() => sendSurely(returnReferrer, rule));
  if (referred) yield referred;
}

/** Undefined if the host refuses or cannot be reached. Throws if the file is over the size limit. */
async function fetchFile(
  url: string,
  { picture, incognito, audit }: Target,
  cache?: RequestCache,
): Promise<Blob | undefined> {
  // Cookies go only to the very address that the page shows, and never from a private window.
  const withCookies = !incognito && url === picture.url && (picture.loaded || !audit);
  const response = await fetch(url, {
    // Reddit answers a request that accepts HTML with a page.
    headers: { accept: 'image/*' },
    credentials: withCookies ? 'include' : 'omit',
    cache: incognito ? 'no-store' : cache,
    // A redirect could lead past the address guard.
    redirect: audit || url !== picture.url ? 'error' : 'follow',
    signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS),
  }).catch(() => undefined);
  if (!response?.ok || !response.body) return undefined;
  checkFileSize(Number(response.headers.get('content-length')));
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      checkFileSize((size += chunk.length));
      output.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).blob().catch(() => void checkFileSize(size));
}

/** `fetch` cannot name another site as referrer, so a rule sets the header, for one address and the extension alone. */
export function serveReferrers(): void {
  const rules = browser.declarativeNetRequest;
  handle(lendReferrer, async ({ url, referrer }) => {
    const id = 1 + Math.floor(Math.random() * 2 ** 30);
    const condition = { urlFilter: `|${url.split('#')[0]}|`, initiatorDomains: [location.host] };
    const action = {
      type: 'modifyHeaders',
      requestHeaders: [{ header: 'referer', operation: 'set', value: referrer }],
    };
    await rules.updateSessionRules({
      addRules: [{ id, condition, action: action as Browser.declarativeNetRequest.RuleAction }],
    });
    return id;
  });
  handle(returnReferrer, (id) => rules.updateSessionRules({ removeRuleIds: [id] }));
}
