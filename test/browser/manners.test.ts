/** What the extension ships, what it requests, and whom it listens to. */
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readPhoto } from '../support/photos.ts';
import { tempFolder } from '../support/temp-folder.ts';
import { extensionPath } from './harness/build.ts';
import { launchChecker, until } from './harness/checker.ts';
import { sealPhoto } from './harness/pictures.ts';
import { startSite } from './harness/server.ts';

const read = (file: string) => readFileSync(join(extensionPath(), file));
const manifest = () => JSON.parse(read('manifest.json').toString());
const files = () =>
  readdirSync(extensionPath(), { recursive: true, encoding: 'utf8' }).filter((file) =>
    statSync(join(extensionPath(), file)).isFile(),
  );

describe('the package', () => {
  test('has page scripts under 15 kB', () => {
    expect(manifest().content_scripts.flatMap(({ js }: { js: string[] }) => js)).toEqual(['content-script.js']);
    for (const script of ['content', 'audit', 'area']) expect(read(`${script}-script.js`).length).toBeLessThan(15_000);
  });

  test('deflates to under 15 MB, with one copy of onnxruntime', () => {
    expect(files().filter((file) => /ort.*\.wasm$/.test(file))).toHaveLength(1);
    // Only the kernels, which are small, lie inside scripts.
    const inlined = files().flatMap(
      (file) =>
        (file.endsWith('js') &&
          read(file)
            .toString()
            .match(/AGFzbQ[\w+/]*/g)) ||
        [],
    );
    expect(Math.max(...inlined.map(({ length }) => length))).toBeLessThan(100_000);
    expect(files().reduce((sum, file) => sum + deflateRawSync(read(file)).length, 0)).toBeLessThan(15_000_000);
  });

  test('can load no remote code, and shows pages none of its files', () => {
    expect(manifest().content_security_policy.extension_pages).toMatch(/^script-src 'self' 'wasm-unsafe-eval';/);
    expect(
      files().filter((file) => /\.(m?js|html)$/.test(file) && /jsdelivr|unpkg\.com|cdnjs/.test(read(file).toString())),
    ).toEqual([]);
    for (const key of ['web_accessible_resources', 'externally_connectable', 'chrome_url_overrides'])
      expect(manifest()).not.toHaveProperty(key);
  });

  test('has a documented reason for each permission', () => {
    const docs = readFileSync('docs/use.md', 'utf8');
    const { permissions, host_permissions } = manifest();
    expect([...permissions, ...host_permissions].filter((name) => !docs.includes(`| \`${name}\``))).toEqual([]);
  });
});

test('a check requests nothing but the picture', async () => {
  const log = join(tempFolder(), 'net.json');
  const [site, cdn, sealed, checker] = await Promise.all([
    startSite(),
    startSite('localhost'),
    sealPhoto('cat'),
    launchChecker({ args: [`--log-net-log=${log}`] }),
  ]);
  onTestFinished(async () => void (await Promise.all([site.close(), cdn.close()])));
  const photo = cdn.serve('/photo.jpg', sealed);
  await checker.tab.goto(site.serve('/', `<link rel=icon href="data:,"><img src="${photo}">`));
  expect((await checker.rightClick()).status).toBe('verified');
  await checker.close();

  // The browser's own requests have no initiator.
  const { events } = JSON.parse(readFileSync(log, 'utf8')) as {
    events: { params?: { url?: string; initiator?: string } }[];
  };
  const requests = events.flatMap(({ params }) => (params?.url && params.initiator?.includes('://') ? [params] : []));
  expect(requests.map(({ initiator }) => initiator)).toContain(checker.origin);
  expect(new Set(requests.map(({ url }) => url))).toEqual(new Set([photo]));
});

test('a content script can send no privileged message, and read neither checks nor trust', async () => {
  const [site, checker] = await Promise.all([startSite(), launchChecker()]);
  onTestFinished(async () => void (await Promise.all([site.close(), checker.close()])));
  await checker.tab.goto(site.serve('/', 'A page'));
  const [{ result }] = await checker.popup.evaluate(
    (tabId) =>
      chrome.scripting.executeScript({
        target: { tabId },
        func: async () => {
          const names = [
            'check/file',
            'check/update',
            'check/resume',
            'picking/look',
            'picking/lend-referrer',
            'frames/relay',
            'offscreen/open',
          ];
          const answers = await Promise.all(names.map((name) => chrome.runtime.sendMessage({ name, request: null })));
          const stores = await Promise.allSettled(
            [chrome.storage.session, chrome.storage.local].map(async (store) => store.get()),
          );
          return { codes: answers.map((answer) => answer.error?.code), stores: stores.map(({ status }) => status) };
        },
      }),
    checker.tabId,
  );
  expect(result).toEqual({ codes: Array(7).fill('forbidden'), stores: ['rejected', 'rejected'] });

  const fromOwnPage = (request: unknown) =>
    checker.popup.evaluate((request) => chrome.runtime.sendMessage({ name: 'check/resume', request }), request);
  expect(await fromOwnPage(null)).toEqual({});
  expect(await fromOwnPage('nonsense')).toMatchObject({ error: { code: 'bad-message' } });
});

/** A copy of the extension whose manifest stands for a state that only the browser's own dialogs lead to. */
function copyWith(changes: object) {
  const path = tempFolder();
  cpSync(extensionPath(), path, { recursive: true });
  writeFileSync(join(path, 'manifest.json'), JSON.stringify({ ...manifest(), ...changes }));
  return path;
}

test('where access is withheld, it says how to grant it', async () => {
  const path = copyWith({ content_scripts: [], host_permissions: [], optional_host_permissions: ['<all_urls>'] });
  const [site, checker] = await Promise.all([startSite(), launchChecker({ path })]);
  onTestFinished(async () => void (await Promise.all([site.close(), checker.close()])));
  const srcUrl = site.serve('/cat.jpg', readPhoto('cat'));
  await checker.tab.goto(site.serve('/', `<img src="${srcUrl}">`));
  expect((await checker.rightClick(200, 200, { srcUrl })).examination.finding).toMatchObject({
    code: 'access-withheld',
  });
  expect(await until(() => checker.popup.getByRole('button', { name: 'Allow access' }).count())).toBe(1);
});

test('a tab from before the install, which has no content script, is checked all the same', async () => {
  const [site, checker] = await Promise.all([startSite(), launchChecker({ path: copyWith({ content_scripts: [] }) })]);
  onTestFinished(async () => void (await Promise.all([site.close(), checker.close()])));
  const srcUrl = site.serve('/cat.jpg', readPhoto('cat'));
  await checker.tab.goto(site.serve('/', `<img src="${srcUrl}">`));
  expect(await checker.rightClick(200, 200, { srcUrl })).toMatchObject({
    status: 'no-seal',
    method: 'download',
    notes: [],
  });
});
