/** The whole way: seal, publish, post a shrunken copy with added text, right-click, compare, see the text outlined. */
import { unzipSync } from 'fflate';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { decodePicture } from '../../src/node/library.ts';
import { encodePng } from '../../src/node/codec.ts';
import { overlaps } from '../bench/edits.ts';
import { withDetails } from '../bench/forgeries/details.ts';
import { seeded } from '../bench/random.ts';
import { readPhoto } from '../support/photos.ts';
import { axeViolations } from './harness/axe.ts';
import { launchChecker, storedChecks, until, type Checker } from './harness/checker.ts';
import { chooseWith, downloadFrom } from './harness/files.ts';
import { startSite, type Site } from './harness/server.ts';

// The tests are one story, and run in order.
vi.setConfig({ testTimeout: 400_000 });

let checker: Checker;
let feed: Site;
let host: Site;
let original: Uint8Array;
let path: string;
let list: { originals: Record<string, string> };

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).first();
const seen = (page: Page, text: string) => page.getByText(text).filter({ visible: true }).first().waitFor();
const status = (name: string) => checker.popup.locator(`[role=status][data-status=${name}]`).waitFor();
const latest = async () => (await storedChecks(checker.popup))[0];
const fetches = () => host.requests.filter((request) => request === path).length;

async function post(name: string, bytes: Uint8Array) {
  const url = feed.serve(`/${name}.jpg`, bytes);
  await checker.tab.goto(feed.serve(`/${name}`, `<body style="margin:0"><img src="${url}" width="480">`));
  await checker.tab.bringToFront();
  return checker.rightClick(200, 120);
}

async function dropOn(selector: string, bytes: Uint8Array) {
  const dataTransfer = await checker.popup.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0))], 'from-signer.jpg'));
    return transfer;
  }, Buffer.from(bytes).toString('base64'));
  await checker.popup.dispatchEvent(selector, 'drop', { dataTransfer });
}

beforeAll(async () => {
  [checker, feed, host] = await Promise.all([launchChecker(), startSite(), startSite('localhost')]);
});
afterAll(() => Promise.all([checker.close(), feed.close(), host.close()]));

it('publishes from the sealing page, after a warning about the location', async () => {
  const page = await checker.open('seal.html');
  page.setDefaultTimeout(400_000);
  await page.getByLabel('New passphrase').first().fill('seven green herons');
  await page.getByLabel('Repeat the passphrase').first().fill('seven green herons');
  await page.keyboard.press('Enter');
  await seen(page, 'no current backup');
  const place = {
    GPSLatitudeRef: 'N',
    GPSLatitude: '51/1 30/1 0/1',
    GPSLongitudeRef: 'W',
    GPSLongitude: '0/1 7/1 0/1',
  };
  const photo = await sharp(readPhoto('coffee')).withExif({ IFD3: place }).jpeg({ quality: 92 }).toBuffer();
  await chooseWith(button(page, 'Choose files'), { 'coffee.jpg': photo });
  await page.locator('form [name=caption]').first().fill('An espresso');
  await button(page, 'Seal photos').click();
  await button(page, 'Publish as originals').click();
  await seen(page, 'may say where they were taken');
  expect(await axeViolations(page)).toEqual([]);

  const files = unzipSync((await downloadFrom(button(page, 'Publish them anyway'))).bytes);
  const { 'originals/metaseal.json': listed, ...rest } = files;
  expect(Object.keys(rest)).toEqual([expect.stringMatching(/^originals\/[0-9a-f]{64}\.bin$/)]);
  [[path, original]] = Object.entries(rest).map(([name, bytes]) => [`/${name}`, bytes] as const);
  list = JSON.parse(new TextDecoder().decode(listed));
  await page.close();
});

it('imports the list, with the address of the loopback host', async () => {
  const [[fingerprint, address]] = Object.entries(list.originals);
  expect(address).toBe('./');
  // A subscription needs HTTPS, and would make this address whole by itself.
  const imported = JSON.stringify({ ...list, originals: { [fingerprint]: `${host.origin}/originals/` } });
  const page = await checker.open('options.html');
  await chooseWith(button(page, 'Import files…'), { 'metaseal.json': imported });
  await until(() =>
    page.evaluate(async () => JSON.stringify(await chrome.storage.local.get('trust')).includes('/originals/')),
  );
  await page.close();
});

it('fetches only when asked, keeps the verdict while the host fails, and then outlines the text', async () => {
  const small = await decodePicture(await sharp(original).resize(680).png().toBuffer());
  const { pixels, edits } = await withDetails(small, ['text'], seeded('post'), small);
  const before = await post(
    'edited',
    await sharp(await encodePng(pixels))
      .jpeg({ quality: 80 })
      .toBuffer(),
  );
  const { popup } = checker;
  await seen(popup, `publishes originals at ${new URL(host.origin).host}`);
  expect(host.requests).toEqual([]);
  expect(await axeViolations(popup)).toEqual([]);

  await button(popup, 'Compare with the original').click();
  await seen(popup, 'has no original of this picture');
  host.serve(path, readPhoto('cat'));
  await button(popup, 'Compare with the original').click();
  await seen(popup, 'That file is not an original');
  expect((await latest()).examination.finding).toEqual(before.examination.finding);

  await checker.context.addCookies([{ name: 'visitor', value: 'known', url: host.origin }]);
  let headers = {};
  host.serve(path, (request, response) => ((headers = request.headers), response.end(original)));
  await button(popup, 'Compare with the original').click();
  await seen(popup, 'This copy differs from the signer’s original');
  await status('altered');
  expect(Object.keys(headers).filter((name) => /cookie|referer/.test(name))).toEqual([]);
  const { finding } = (await latest()).examination;
  const content = finding.kind === 'seal' ? finding.content! : undefined;
  expect(content?.proof).toBe('original');
  expect(content?.regions.map((region) => overlaps(region, edits.get('text')!))).toEqual([true]);
  expect(await popup.locator('.original-slider .region').count()).toBe(1);
  const background = await checker.background();
  await expect
    .poll(() => background.evaluate((tabId) => chrome.action.getBadgeText({ tabId }), checker.tabId))
    .toBe('!');
});

it('wipes and blinks by keyboard, and puts the comparison in the report', async () => {
  const { popup } = checker;
  const clip = () => popup.locator('.wiped').evaluate((layer) => getComputedStyle(layer).clipPath);
  const hidden = await clip();
  await popup.getByRole('slider', { name: 'Show the original' }).press('End');
  await expect.poll(clip).not.toBe(hidden);
  expect(await axeViolations(popup)).toEqual([]);
  await button(popup, 'Blink').press('Enter');
  await expect.poll(() => popup.evaluate(() => document.getAnimations().length)).toBe(1);

  const report = String((await downloadFrom(popup.getByRole('button', { name: /report/i }))).bytes);
  for (const picture of ['whole-original', 'close-original', 'close-copy']) expect(report).toContain(`"${picture}"`);
  expect(report).toMatch(/metaseal verify \S+ --trust signer.pem --original ORIGINAL/);
});

it('takes an original that is dropped on a result, proves a crop, and shows what it cut off', async () => {
  const crop = await sharp(original)
    .extract({ left: 150, top: 40, width: 700, height: 540 })
    .jpeg({ quality: 80 })
    .toBuffer();
  const [fetched, before] = [fetches(), await post('cropped', crop)];
  expect(before.status).toBe('partial');
  await dropOn('.verdict', original);
  await status('verified');
  await seen(checker.popup, 'cropped, 30% missing');
  await seen(checker.popup, 'The hatched part of the original was cut off');
  expect([(await latest()).id, fetches()]).toEqual([before.id, fetched]);
});

it('follows a standing choice, until the settings take it back', async () => {
  const copy = await sharp(original).resize(600).jpeg({ quality: 75 }).toBuffer();
  await post('first', copy);
  await chooseWith(button(checker.popup, 'Choose the original…'), { 'copy.jpg': copy });
  await seen(checker.popup, 'That file is not an original');
  await checker.popup.getByLabel('Always fetch this signer’s originals').click();
  await until(() => checker.popup.evaluate(async () => (await chrome.storage.local.get('originals')).originals));
  const fetched = fetches();
  await post('second', copy);
  await seen(checker.popup, 'This copy matches the signer’s original');
  expect(fetches()).toBe(fetched + 1);

  const page = await checker.open('options.html');
  await button(page, 'Ask me first').click();
  await seen(page, 'An original is fetched only when you choose');
});
