/** The guard is a pure function, and the download that uses it has a mocked `fetch`: nothing here opens a connection. */
import { afterEach, describe, expect, test, vi } from 'vitest';
import { mayFetch, mayReach } from '../../../src/extension/picking/address-guard.ts';
import { download } from '../../../src/extension/picking/download.ts';

vi.mock('../../../src/extension/base/messaging/frames.ts', () => ({
  FrameSchema: {},
  sendToFrame: async () => null,
  sendSurely: async ({ name }: { name: string }, tabId: number) => name !== 'picking/default-store' || tabId !== 2,
}));

const PUBLIC = ['https://news.example/story', 'https://news.example'];

describe('a public page', () => {
  test.each([
    'file:///etc/hostname',
    'http://localhost:8080/a.png',
    'http://app.localhost./a.png',
    'http://127.0.0.1/a.png',
    'http://2130706433/a.png',
    'http://0x7f.1/a.png',
    'http://0.0.0.0/a.png',
    'http://10.1.2.3/a.png',
    'http://172.31.0.1/a.png',
    'http://192.168.1.1/a.png',
    'http://169.254.1.1/a.png',
    'http://100.64.0.1/a.png',
    'http://[::1]/a.png',
    'http://[::ffff:192.168.1.1]/a.png',
    'http://[fd00::1]/a.png',
    'http://[fe80::1]/a.png',
    'http://router/a.png',
    'http://printer.local/a.png',
    'http://wiki.corp.internal./a.png',
    'http://news.example@10.0.0.1/a.png',
    'chrome-extension://abc/icons/16.png',
    'ftp://files.example/a.png',
    'not an address',
  ])('may not name %s', (address) => expect(mayFetch(address, PUBLIC, true)).toBe(false));

  test.each([
    'https://cdn.example/a.png',
    'http://172.32.0.1/a.png',
    'data:image/png;base64,AA',
    'blob:https://news.example/1',
  ])('may name %s', (address) => expect(mayFetch(address, PUBLIC)).toBe(true));
});

test('an intranet page may name the intranet, but not this machine', () => {
  expect(mayFetch('http://10.0.0.2/a.png', ['http://wiki.internal/'])).toBe(true);
  expect(mayFetch('http://localhost/a.png', ['http://wiki.internal/'])).toBe(false);
  expect(mayFetch('http://localhost/a.png', ['http://127.0.0.1:3000/'])).toBe(true);
});

test('a public frame gains nothing from the private page around it', () => {
  expect(mayFetch('http://10.0.0.2/a.png', ['http://wiki.internal/', 'https://ads.example'])).toBe(false);
  expect(mayFetch('http://10.0.0.2/a.png', ['http://wiki.internal/', 'about:srcdoc'])).toBe(false);
});

test('a name may be reached only if every address of it may', () => {
  expect(mayReach(['172.32.0.1', '2a00::1'], PUBLIC)).toBe(true);
  expect(mayReach(['172.32.0.1', 'fd00::1'], PUBLIC)).toBe(false);
});

test('only a right-click in a local file may read a local file', () => {
  expect(mayFetch('file:///a.png', ['file:///page.html'], true)).toBe(true);
  expect(mayFetch('file:///a.png', ['file:///page.html'])).toBe(false);
});

describe('a download', () => {
  afterEach(() => vi.unstubAllGlobals());

  async function requestsFor(
    url: string,
    { shown = url, audit = true, incognito = false, tabId = 1, frameId = 0, anonymous = false } = {},
  ) {
    const fetch = vi.fn<(url: string, options: RequestInit) => Promise<Response>>(
      async () => new Response('', { status: 403 }),
    );
    vi.stubGlobal('fetch', fetch);
    const picture = { key: 'a', url: shown, offered: [], origin: PUBLIC[1], loaded: true, anonymous };
    for await (const file of download(url, {
      frame: { tabId, frameId },
      picture,
      pageUrl: PUBLIC[0],
      incognito,
      audit,
    })) {
      expect.unreachable(`${file.size} bytes from a host that refused`);
    }
    return fetch.mock.calls.map(([, options]) => options);
  }

  test('requests nothing that the guard refuses', async () => {
    expect(await requestsFor('http://192.168.1.1/a.png')).toEqual([]);
    expect(await requestsFor('file:///a.png')).toEqual([]);
  });

  test('follows no redirect in an audit', async () => {
    expect(await requestsFor('https://cdn.example/a.png')).toMatchObject([
      { redirect: 'error' },
      { redirect: 'error' },
    ]);
  });

  test('asks a name that the page has not loaded only where a certificate must prove it', async () => {
    const shown = 'https://cdn.example/small.png';
    expect(await requestsFor('http://cdn.example/a.png', { shown })).toEqual([]);
    expect(await requestsFor('https://cdn.example/a.png', { shown })).toMatchObject(
      Array(2).fill({ targetAddressSpace: 'public' }),
    );
  });

  const OWN = 'https://media.news.example/a.png';

  test('sends cookies last, to the page’s own site, and follows no redirect with them', async () => {
    expect(await requestsFor(OWN, { audit: false })).toMatchObject([
      { credentials: 'omit' },
      { credentials: 'omit' },
      { credentials: 'include', redirect: 'error' },
    ]);
  });

  test.each([
    ['to another site', 'https://cdn.example/a.png', {}],
    ['under another scheme', 'http://media.news.example/a.png', {}],
    ['to an address that the page did not load', OWN, { shown: `${OWN}?small` }],
    ['for a picture that the page loaded without them', OWN, { anonymous: true }],
    ['from a frame', OWN, { frameId: 3 }],
    ['from a private window', OWN, { incognito: true }],
    ['from a container', OWN, { tabId: 2 }],
  ])('sends no cookies %s', async (_, url, options) => {
    expect((await requestsFor(url, options)).map(({ credentials }) => credentials)).toEqual(['omit', 'omit']);
  });

  test.each([{ incognito: true }, { tabId: 2 }])('leaves nothing in the shared cache for %o', async (options) => {
    expect((await requestsFor(OWN, options)).map(({ cache }) => cache)).toEqual(['no-store', 'no-store']);
  });
});
