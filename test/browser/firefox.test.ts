/** The Firefox build passes `web-ext lint`, and verifies a picture on a page in real Firefox. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { spawnSync } from 'node:child_process';
import puppeteer from 'puppeteer-core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { findCommand, installPackages } from '../../scripts/chromium.ts';
import { buildExtension, extensionPath } from './harness/build.ts';
import { until } from './harness/checker.ts';
import { FINGERPRINT, KEYS, sealPhoto, SIGNER } from './harness/pictures.ts';
import { startSite } from './harness/server.ts';

const findFirefox = () => process.env.METASEAL_FIREFOX ?? findCommand('firefox-esr') ?? findCommand('firefox');

beforeAll(() => buildExtension('firefox'));

test('web-ext lint finds no error', { timeout: 600_000 }, () => {
  const args = [
    'node_modules/web-ext/bin/web-ext.js',
    'lint',
    '--output=json',
    '--source-dir',
    extensionPath('firefox'),
  ];
  const { stdout } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
  });
  expect(JSON.parse(stdout).errors).toEqual([]);
});

test('verifies a picture from a second origin', { timeout: 600_000 }, async ({ skip }) => {
  const firefox = findFirefox() ?? (installPackages(['firefox-esr']) ? findFirefox() : undefined);
  skip(!firefox, 'Firefox is not installed');
  const [site, cdn, sealed] = await Promise.all([startSite(), startSite('localhost'), sealPhoto('coffee')]);
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: firefox,
    defaultViewport: null,
    timeout: 120_000,
    // Without this, a test may not script an extension's pages.
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: { 'network.dns.forceResolve': '127.0.0.1' },
  });
  onTestFinished(async () => void (await Promise.all([browser.close(), site.close(), cdn.close()])));
  await browser.installExtension(extensionPath('firefox'));
  const page = await until(async () => {
    const pages = await browser.pages();
    const urls = await Promise.all(pages.map((one) => one.evaluate('location.href').catch(() => '')));
    return pages[urls.findIndex((url) => String(url).endsWith('/welcome.html'))];
  });

  const trust = {
    version: 1,
    signers: [{ publicKey: bytesToHex(KEYS.publicKey), trust: 'trusted', name: SIGNER }],
    subscriptions: [],
  };
  const photo = cdn.serve('/sealed.jpg', sealed);
  const url = site.serve('/', `<!doctype html><img src="${photo}" width=600>`);
  await page.evaluate(
    async (trust, url) => {
      await chrome.storage.local.set({ trust });
      document.body.innerHTML = '<iframe src="/popup.html"></iframe>';
      let tab = await chrome.tabs.create({ url });
      while (tab.status !== 'complete' || tab.url !== url) tab = await chrome.tabs.get(tab.id!);
      const frame = { tabId: tab.id!, frameId: 0 };
      await chrome.tabs.sendMessage(frame.tabId, { name: 'frame/pick', request: { key: 'picture', clicked: false } });
      await chrome.runtime.sendMessage({
        name: 'check/picture',
        request: { frame, key: 'picture', pageUrl: url, incognito: false },
      });
    },
    trust,
    url,
  );
  const text = await until(() =>
    page.evaluate(() => {
      const popup = document.querySelector('iframe')!.contentDocument!;
      const status = popup.querySelector<HTMLElement>('[role=status][data-status]:not([data-status=checking])');
      return status && `${status.dataset.status} ${popup.body.textContent}`;
    }),
  );
  expect(text).toMatch(/^verified /);
  for (const expected of [SIGNER, FINGERPRINT, 'Downloaded from the site']) expect(text).toContain(expected);
  expect(text).not.toMatch(/Not confirmed|could not be compared/);
  // The validator ran, in a worker of its own.
  expect(text).toContain('Valid, by the seal’s key');
});
