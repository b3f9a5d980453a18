/** Gets a picture's file by the route with the fewest rights that works. */
import { getDomain } from 'tldts';
import * as v from 'valibot';
import { browser, type Browser } from 'wxt/browser';
import { checkFileSize } from '../../image/files/limits.ts';
import { sendSurely, sendToFrame, type Frame } from '../base/messaging/frames.ts';
import { defineMessage, handle } from '../base/messaging/protocol.ts';
import { fetchInPage, type Picture } from '../page/messages.ts';
import { mayFetch, mayReach, needsResolving } from './address-guard.ts';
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

type Route = () => Promise<Blob | undefined>;
type Fetch = (options: RequestInit) => ReturnType<Route>;

interface WithDns {
  dns: { resolve(name: string): Promise<{ addresses: string[] }> };
}

const DOWNLOAD_TIMEOUT_MS = 60_000;

const lendReferrer = defineMessage(
  'picking/lend-referrer',
  v.object({ url: v.string(), referrer: v.string() }),
  v.number(),
);
const returnReferrer = defineMessage('picking/return-referrer', v.number(), v.void());
const usesDefaultStore = defineMessage('picking/default-store', v.number(), v.boolean());

/**
 * Yields the file as each route gets it, since a host may answer a stranger with a placeholder: the page's own fetch,
 * the extension's, which CORS does not bind, that with the page as referrer, and only then the same with cookies.
 */
export async function* download(url: string, target: Target): AsyncGenerator<Blob> {
  for (const route of routesTo(url, target)) {
    const file = await route();
    if (file) yield file;
  }
}

function routesTo(url: string, target: Target): Route[] {
  const { frame, picture, pageUrl, audit } = target;
  const pages = [pageUrl, picture.origin];
  if (!mayFetch(url, pages, !audit)) return [];
  if (url.startsWith('data:')) return [() => blobOf(url)];

  const inPage =
    (credentials: 'same-origin' | 'include'): Route =>
    async () => {
      const dataUrl = await sendToFrame(frame, fetchInPage, { url, credentials }).catch(() => null);
      return dataUrl ? blobOf(dataUrl) : undefined;
    };
  if (url.startsWith('blob:')) return [inPage('same-origin')];

  const isShown = url === picture.url && (picture.loaded || !audit);
  // The page's own fetch is bound by the browser's rules for private addresses. The extension's is not.
  const isUntried = !(url === picture.url && picture.loaded) && needsResolving(url, pages);
  // A name can change its address between a look-up and a request, but then no certificate would fit it.
  if (isUntried && !isShown && !url.startsWith('https:')) return [inPage('same-origin')];
  const refers = picture.origin.startsWith('http') && !picture.noReferrer;
  const direct: Fetch = (options) => (isUntried ? fetchPublic(url, options, pages) : fetchFile(url, options));
  const referred: Fetch = (options) => withReferrer(url, `${picture.origin}/`, () => direct(options));
  // A redirect could lead past the address guard, or take cookies to another site.
  const redirect = isShown && !audit ? 'follow' : 'error';
  const sentCookies = isShown && !picture.anonymous;
  const routes: (Route | false)[] = [
    inPage('same-origin'),
    async () => direct({ credentials: 'omit', redirect, cache: (await sharesStore(target)) ? 'default' : 'no-store' }),
    refers && (() => referred({ credentials: 'omit', redirect, cache: 'no-store' })),
    // This one uses the tab's own cookies, in a private window or a container too, but needs the host's consent.
    sentCookies && URL.parse(url)?.origin !== picture.origin && inPage('include'),
    sentCookies &&
      isFirstParty(url, target) &&
      (async () => {
        if (!(await sharesStore(target))) return undefined;
        return (refers ? referred : direct)({ credentials: 'include', redirect: 'error', cache: 'no-store' });
      }),
  ];
  return routes.filter((route) => route !== false);
}

/**
 * Browsers treat the extension's requests as same-site, and so add every cookie of the host, `SameSite=Strict` too.
 * The page's own request did the same only from the top frame of the host's own site.
 */
function isFirstParty(url: string, { frame, picture, pageUrl }: Target): boolean {
  const siteOf = (address: string): string | undefined => {
    const { protocol, hostname } = URL.parse(address) ?? {};
    return hostname ? `${protocol}${getDomain(hostname, { allowPrivateDomains: true }) ?? hostname}` : undefined;
  };
  const site = siteOf(url);
  return frame.frameId === 0 && site !== undefined && [pageUrl, picture.origin].every((page) => siteOf(page) === site);
}

/** A private window and a Firefox container have cookies and a cache of their own, which the extension cannot use. */
async function sharesStore({ frame, incognito }: Target): Promise<boolean> {
  return !incognito && sendSurely(usesDefaultStore, frame.tabId).catch(() => false);
}

async function withReferrer(url: string, referrer: string, route: Route): ReturnType<Route> {
  const rule = await sendSurely(lendReferrer, { url, referrer }).catch(() => undefined);
  return rule === undefined ? undefined : route().finally(() => sendSurely(returnReferrer, rule));
}

/** Firefox tells an extension what a name resolves to. Chromium does not, but can refuse all but a public address. */
async function fetchPublic(url: string, options: RequestInit, pages: string[]): ReturnType<Route> {
  // Behind a proxy that resolves names itself, the look-up fails and the proxy decides.
  const record = import.meta.env.FIREFOX
    ? await (browser as unknown as WithDns).dns.resolve(new URL(url).hostname).catch(() => undefined)
    : undefined;
  if (record && !mayReach(record.addresses, pages)) return undefined;
  return fetchFile(url, { ...options, targetAddressSpace: 'public' } as RequestInit);
}

/** Undefined if the host refuses or cannot be reached. Throws if the file is over the size limit. */
async function fetchFile(url: string, options: RequestInit): Promise<Blob | undefined> {
  const response = await fetch(url, {
    ...options,
    // Reddit answers a request that accepts HTML with a page.
    headers: { accept: 'image/*' },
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

/** The background's part in a download. */
export function serveDownloads(): void {
  handle(usesDefaultStore, async (tabId) => {
    const tab: Browser.tabs.Tab & { cookieStoreId?: string } = await browser.tabs.get(tabId);
    return import.meta.env.FIREFOX ? tab.cookieStoreId === 'firefox-default' : !tab.incognito;
  });
  // `fetch` cannot name another site as referrer, so a rule sets the header, for one address and the extension alone.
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
