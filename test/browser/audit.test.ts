/** "Audit this page", from the side panel's page. */
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { readPhoto } from '../support/photos.ts';
import { seededKeys } from '../support/seeded.ts';
import { auditTab, recyclingFeed, watchMessages } from './harness/audit.ts';
import { axeViolations } from './harness/axe.ts';
import { launchChecker, openInWindow, until, type Checker } from './harness/checker.ts';
import { attach } from './harness/devtools.ts';
import { FINGERPRINT, sealPhoto, setTrust, SIGNER, withPatch } from './harness/pictures.ts';
import { startSite, type Site } from './harness/server.ts';

const SOON = { timeout: 30_000 };

let checker: Checker;
let panel: Page;
let site: Site;
let cdn: Site;
let sealed: Uint8Array;
let small: Uint8Array;
let count = 0;

beforeAll(async () => {
  [site, cdn, sealed, checker] = await Promise.all([
    startSite(),
    startSite('localhost'),
    sealPhoto('coffee'),
    launchChecker(),
  ]);
  small = await sharp(readPhoto('cat')).resize(300).toBuffer();
  site.serve('/sealed.jpg', sealed);
  panel = await openInWindow(checker, 'sidepanel.html');
});
// Reloading the panel ends its audit.
beforeEach(() => Promise.all([setTrust(checker, 'trusted'), panel.reload()]));
afterAll(() => Promise.all([checker.close(), site.close(), cdn.close()]));

const show = (body: string) =>
  checker.tab.goto(site.serve(`/page-${++count}`, `<!doctype html><style>img{display:block}</style>${body}`));
const finished = (total: number) => panel.locator(`.progress[data-done="${total}"][data-total="${total}"]`).waitFor();
const statuses = () => panel.locator('.results li').evaluateAll((rows) => rows.map((row) => row.dataset.status));
const SPACER = '<div style="height:3000px"></div>';

test('checks every sizeable picture once, filters, exports, and follows trust', async () => {
  const stranger = await sealPhoto('rocket', 'A rocket', seededKeys('stranger'));
  const frame = cdn.serve('/frame', `<img src="${cdn.serve('/stranger.jpg', stranger)}" width=300>`);
  await show(`
    <img src="/sealed.jpg" width=300><img src="/sealed.jpg" width=200>
    <img src="${site.serve('/avatar.jpg', small)}" width=40>
    <img src="${site.serve('/edited.jpg', await withPatch(sealed, 0.04))}" width=300>
    <div style="width:300px;height:200px;background:url(${site.serve('/plain.jpg', small)})"></div>
    <iframe src="${frame}" width=400 height=300></iframe>`);
  expect(await axeViolations(panel)).toEqual([]);
  await auditTab(panel, checker.tabId);
  await finished(4);
  expect((await statuses()).sort()).toEqual(['altered', 'no-seal', 'unknown-signer', 'verified']);
  expect(await axeViolations(panel)).toEqual([]);

  await panel.getByLabel(/^Signer/).selectOption(FINGERPRINT);
  await expect.poll(statuses, SOON).toEqual(['verified', 'altered']);
  await panel.getByLabel(/^Verdict/).selectOption('altered');
  await expect.poll(statuses, SOON).toEqual(['altered']);
  const [download] = await Promise.all([panel.waitForEvent('download'), panel.getByText('Export JSON').click()]);
  const { checks } = JSON.parse(Buffer.concat(await (await download.createReadStream()).toArray()).toString());
  expect(checks).toMatchObject([
    { status: 'altered', imageUrl: `${site.origin}/edited.jpg`, signer: { name: SIGNER } },
  ]);

  await panel.getByLabel(/^Verdict/).selectOption('');
  await setTrust(checker, 'revoked');
  await expect.poll(statuses, SOON).toEqual(['revoked', 'altered']);
});

test('changes nothing that the page can see', async () => {
  await show(`<img src="/sealed.jpg" width=300><script>
    seen = []; onmessage = (event) => seen.push(event);
    onload = () => new MutationObserver((records) => seen.push(records)).observe(document, { subtree: true, childList: true, attributes: true });
  </script>`);
  await auditTab(panel, checker.tabId);
  await finished(1);
  await panel.locator('li[data-status=verified][data-tone=good]').waitFor();
  expect(await checker.tab.evaluate('seen.length')).toBe(0);
});

test('a download is not green until the screen agrees, and a row scrolls there', async () => {
  const twoFaced = cdn.serve('/two-faced.jpg', ({ headers }, response) =>
    response
      .writeHead(200, { 'cache-control': 'no-store' })
      .end(headers['sec-fetch-dest'] === 'image' ? readPhoto('rocket') : sealed),
  );
  await show(
    `${SPACER}<img src="${cdn.serve('/sealed.jpg', sealed)}" width=600>${SPACER}<img src="${twoFaced}" width=600 height=400>`,
  );
  await auditTab(panel, checker.tabId);
  await finished(2);
  const rows = panel.locator('.results li');
  expect(await rows.evaluateAll((all) => all.map((row) => row.dataset.tone))).toEqual(['caution', 'caution']);

  await rows.nth(0).locator('.result').click();
  await rows.nth(0).and(panel.locator('[data-status=verified][data-tone=good]')).waitFor();
  await rows.nth(1).locator('.result').press('Enter');
  await rows.nth(1).and(panel.locator('[data-status=no-seal]')).waitFor();
  expect(await checker.tab.evaluate(() => scrollY)).toBeGreaterThan(5000);

  const full = await checker.verdictOf(() => rows.nth(0).getByText('Check fully').click());
  expect(full).toMatchObject({ status: 'verified', notes: [] });
});

test('follows a feed that recycles its nodes, and finds a picture that it has dropped', async () => {
  site.serve('/feed.jpg', small);
  await show(recyclingFeed(24, '/feed.jpg'));
  await auditTab(panel, checker.tabId);
  for (const step of [1, 2, 3, 0]) {
    await panel.locator(`.progress[data-total="${(step || 4) * 6}"]`).waitFor();
    await checker.tab.evaluate((top) => scrollTo(0, top), step * 6 * 220);
  }
  await finished(24);
  const names = await panel.locator('.result .small').allTextContents();
  expect(new Set(names).size).toBe(24);

  await panel.getByText('feed.jpg?15', { exact: true }).click();
  await checker.tab.waitForFunction(() => document.elementFromPoint(100, innerHeight / 2)?.matches('img[src$="?15"]'));
});

test('takes visible pictures first, lets a right-click go ahead, and stops', async () => {
  const asked: string[] = [];
  const slow = site.serve('/slow.jpg', ({ headers, url }, response) => {
    const isCheck = headers['sec-fetch-dest'] !== 'image';
    if (isCheck) asked.push(url!.split('?')[1]);
    // `Vary` keeps the check's request from being answered by the page's cache.
    // The delay is a slow server's, and keeps the audit from finishing first.
    setTimeout(
      () => response.writeHead(200, { vary: 'accept', 'cache-control': 'no-store' }).end(small),
      isCheck ? 500 : 0,
    );
  });
  const pictures = Array.from({ length: 100 }, (_, index) => `<img src="${slow}?${index}" width=300 height=200>`);
  await show(`${pictures.join('')}<img src="/sealed.jpg" width=600 style="position:fixed;left:400px;top:0">`);
  await checker.tab.evaluate(() => scrollTo(0, 60 * 200 + 20));
  const allAnswered = await watchMessages(panel);
  await auditTab(panel, checker.tabId);
  await until(() => asked.length >= 8);
  // The first two may start before the page has said what is visible.
  expect(asked.slice(0, 8)).toEqual(expect.arrayContaining(['60', '61', '62', '63']));

  expect((await checker.rightClick(600, 200)).status).toBe('verified');
  await panel.getByRole('button', { name: 'Stop' }).click();
  await panel.locator('.progress[data-state=stopped]').waitFor();
  const atStop = asked.length;
  // An audit that went on would have a message under way until its last picture.
  await allAnswered();
  expect(atStop).toBeLessThan(100);
  expect(asked.length - atStop).toBeLessThanOrEqual(2);
});

test('the popup’s button opens the real side panel on an audit', async () => {
  await panel.close();
  await show('<img src="/sealed.jpg" width=300>');
  const popup = await checker.open('popup.html');
  // The popup is a tab here, so the feed is made the active tab before the popup asks which that is.
  await checker.tab.bringToFront();
  await popup.reload();
  await popup.getByRole('button', { name: 'Audit this page' }).press('Enter');
  const sidePanel = await attach(checker.tab, ({ url }) => url.endsWith('/sidepanel.html'));
  expect(await until(() => sidePanel.evaluate('document.querySelector(".results li")?.dataset.status'))).toBe(
    'verified',
  );
});
