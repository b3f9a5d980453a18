import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { scenePath } from '../captioner/mirror.ts';
import { publicKey } from '../support/signer.ts';
import { EXTRACTOR, MARKED, OTHER_NETWORK, SIGNED_CAPTION } from '../watermark/hinet/stand-in.ts';
import { axeViolations } from './harness/axe.ts';
import { launchChecker, type Checker } from './harness/checker.ts';
import { startSite, type Site } from './harness/server.ts';

// The tests are one user's visit, and run in order.
let checker: Checker;
let settings: Page;
let site: Site;

const offer = () => checker.popup.getByRole('button', { name: 'Try the extra extractor' });
const status = (name: string) => checker.popup.locator(`[role=status][data-status=${name}]`).waitFor();

async function choose(name: string, buffer: Buffer) {
  const [chooser] = await Promise.all([
    settings.waitForEvent('filechooser'),
    settings.getByRole('button', { name: 'Choose an extractor' }).click(),
  ]);
  await chooser.setFiles({ name, buffer, mimeType: 'application/octet-stream' });
}

async function rightClick(name: string, picture: Uint8Array) {
  await checker.tab.goto(site.serve(`/${name}.html`, `<img src="${site.serve(`/${name}`, picture)}">`));
  await checker.tab.bringToFront();
  return (await checker.rightClick(50, 50)).status;
}

beforeAll(async () => {
  [checker, site] = await Promise.all([launchChecker(), startSite()]);
  settings = await checker.open('options.html');
});
afterAll(() => Promise.all([checker.close(), site.close()]));

it('takes a converted checkpoint, and keeps it when the next file is another network', async () => {
  await choose('authors.onnx', EXTRACTOR);
  await settings.getByText('Installed: authors.onnx').waitFor();
  await choose('other.onnx', OTHER_NETWORK);
  await settings.getByText('a network of another shape').waitFor();
  expect(await settings.locator('[data-extractor]').textContent()).toBe('Installed: authors.onnx');
  expect(await axeViolations(settings)).toEqual([]);
});

it('runs only on request, shows progress, and can be cancelled', async () => {
  expect(await rightClick('large', readFileSync(scenePath('owl.jpg')))).toBe('no-seal');
  await offer().click();
  await checker.popup.getByRole('progressbar', { name: 'Extra extractor' }).waitFor();
  expect(await axeViolations(checker.popup)).toEqual([]);
  await checker.popup.getByRole('button', { name: 'Cancel' }).click();
  await offer().waitFor();
});

it('says when it finds nothing', async () => {
  expect(await rightClick('plain', await sharp(MARKED).resize(96, 96).png().toBuffer())).toBe('no-seal');
  await offer().click();
  await checker.popup.getByText('found no seal either').waitFor();
});

it('goes from a right-click to the QR and its signature, though the popup is opened again', async () => {
  const signers = [{ publicKey: Buffer.from(publicKey).toString('hex'), trust: 'trusted', name: 'The authors' }];
  await settings.evaluate((trust) => chrome.storage.local.set({ trust }), { version: 1, signers, subscriptions: [] });
  expect(await rightClick('marked', MARKED)).toBe('no-seal');
  await offer().click();
  await checker.popup.getByRole('progressbar', { name: 'Extra extractor' }).waitFor();
  await checker.popup.reload();
  await status('signature-only');
  expect(await checker.popup.locator('main').textContent()).toContain(SIGNED_CAPTION.trim());
  await checker.popup.locator('[data-caption=no-captioner]').waitFor();
  expect(await offer().count()).toBe(0);
});
