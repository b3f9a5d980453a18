/** The guard is a pure function, and the download that uses it has a mocked `fetch`: nothing here opens a connection. */
import { afterEach, describe, expect, test, vi } from 'vitest';
import { mayFetch } from '../../../src/extension/picking/address-guard.ts';
import { download } from '../../../src/extension/picking/download.ts';

vi.mock('../../../src/extension/base/messaging/frames.ts', () => ({
  FrameSchema: {},
  sendToFrame: async () => null,
  sendSurely: async () => 1,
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

test('only a right-click in a local file may read a local file', () => {
  expect(mayFetch('file:///a.png', ['file:///page.html'], true)).toBe(true);
  expect(mayFetch('file:///a.png', ['file:///page.html'])).toBe(false);
});

describe('a download', () => {
  afterEach(() => vi.unstubAllGlobals());

  async function requestsFor(url: string, { shown = url, audit = true, incognito = false } = {}) {
    const fetch = vi.fn<(url: string, options: RequestInit) => Promise<Response>>(
      async () => new Response('', { status: 403 }),
    );
    vi.stubGlobal('fetch', fetch);
    const picture = { key: 'a', url: shown, offered: [], origin: PUBLIC[1], loaded: true };
    for await (const file of download(url, { frame: { tabId: 1 }, picture, pageUrl: PUBLIC[0], incognito, audit })) {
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

  test('sends cookies only to the address shown, and never from a private window', async () => {
    const url = 'https://cdn.example/a.png';
    expect((await requestsFor(url, { audit: false }))[0].credentials).toBe('include');
    expect((await requestsFor(url, { audit: false, shown: `${url}?small` }))[0].credentials).toBe('omit');
    expect((await requestsFor(url, { audit: false, incognito: true }))[0]).toMatchObject({
      credentials: 'omit',
      cache: 'no-store',
    });
  });
});
