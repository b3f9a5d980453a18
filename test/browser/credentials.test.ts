/** Content Credentials, labels and next steps in Chromium: the popup, the report, the settings and the audit. */
import sharp from 'sharp';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { verify } from '../../src/index.ts';
import {
  inserted,
  issuer,
  jpegSegment,
  MADE_BY_AI,
  remotelySigned,
  STUDIO,
  withManifest,
} from '../support/manifests.ts';
import { photoPath } from '../support/photos.ts';
import { auditTab } from './harness/audit.ts';
import { axeViolations } from './harness/axe.ts';
import { launchChecker, openInWindow, type Checker } from './harness/checker.ts';
import { chooseWith, downloadFrom } from './harness/files.ts';
import { sealPhoto } from './harness/pictures.ts';
import { startSite, type Site } from './harness/server.ts';

const MARKUP = '=<img src=/stolen onerror=alert(1)>';
const camera = { IFD0: { Make: 'Leica', Model: 'M11' } };
const photo = await sharp(photoPath('cat')).resize(400).withExif(camera).toBuffer();
const generated = await withManifest(photo, { actions: [MADE_BY_AI] });
const labelled = inserted(photo, 2, jpegSegment(0xfe, 'a cat\nSteps: 20, Sampler: Euler'));

let checker: Checker;
let site: Site;
let count = 0;

beforeAll(async () => void ([site, checker] = await Promise.all([startSite(), launchChecker()])));
afterAll(() => Promise.all([checker.close(), site.close()]));

const image = (bytes: Uint8Array, width = 400) => `<img src="${site.serve(`/${++count}.jpg`, bytes)}" width=${width}>`;
const show = (body: string) => checker.tab.goto(site.serve(`/page-${++count}`, `<!doctype html>${body}`));
const headline = () => checker.popup.locator('.verdict [role=status]').textContent();
const panel = () => checker.popup.locator('[data-credentials]');

async function check(bytes: Uint8Array) {
  await show(image(bytes));
  return checker.rightClick(100, 100);
}

test('leads with a manifest, and trusts its signer once an anchor is added', async () => {
  expect(await check(generated)).toMatchObject({ status: 'no-seal' });
  expect(await headline()).toBe('Made with AI, according to an unconfirmed signer');
  expect(await panel().innerText()).toMatch(/Calls itself\s+Example Studio[^]*Easel 2[^]*Created · Dreamer/);
  expect(await axeViolations(checker.popup)).toEqual([]);

  const settings = await checker.open('options.html');
  await chooseWith(settings.getByRole('button', { name: 'Add an anchor' }), { 'root.pem': STUDIO.root });
  await settings.locator('[data-anchor]').getByText('Self-made root of Example Studio').waitFor();
  expect(await axeViolations(settings)).toEqual([]);
  await settings.close();

  await checker.tab.bringToFront();
  await check(generated);
  expect(await headline()).toBe('Made with AI, according to its Content Credentials');
  expect(await panel().innerText()).toMatch(/Trusted[^]*Signer\s+Example Studio/);
});

test('text from a manifest stays text in the popup and the report', async () => {
  await check(await withManifest(photo, { by: issuer(MARKUP), generator: MARKUP }));
  expect(await panel().innerText()).toContain(MARKUP);
  const report = String((await downloadFrom(checker.popup.getByRole('button', { name: 'Save a report' }))).bytes);
  expect(report).toContain('=&lt;img src=/stolen');
  expect(report).toContain('Leica M11');
  expect(report).not.toContain('<img src=/stolen');
  expect(await checker.popup.locator('img[src="/stolen"]').count()).toBe(0);
});

test('a sealed file is exact', async () => {
  const { status, examination } = await check(await sealPhoto('coffee'));
  expect([status, examination.finding]).toMatchObject(['verified', { content: { proof: 'exact' } }]);
});

test('credentials of a file that the screen does not show are not reported', async () => {
  const other = await sharp(photoPath('rocket')).resize(400).toBuffer();
  const cdn = await startSite('localhost');
  const url = cdn.serve('/two-faced.jpg', ({ headers }, response) =>
    response
      .writeHead(200, { 'cache-control': 'no-store' })
      .end(headers['sec-fetch-dest'] === 'image' ? other : generated),
  );
  await show(`<img src="${url}" width=400>`);
  const { method, examination } = await checker.rightClick(100, 100).finally(cdn.close);
  expect([method, examination.credentials]).toEqual(['capture', undefined]);
  expect(await panel().innerText()).toContain('could not be looked for');
});

test('a remote manifest is fetched on a click alone', async () => {
  const { file, manifest } = await remotelySigned(photo, `${site.origin}/manifest`);
  site.serve('/manifest', manifest);
  await check(file);
  expect(await headline()).toBe('Content Credentials are kept on a server');
  expect(site.requests).not.toContain('/manifest');
  await checker.popup.getByRole('button', { name: 'Fetch the credentials' }).click();
  await expect.poll(headline, { timeout: 60_000 }).toMatch(/^Made with AI/);
});

test('offers next steps, here on a labelled picture', async () => {
  await check(labelled);
  expect(await headline()).toBe('Labelled as made with AI');
  await checker.popup.getByText('Investigate further').click();
  const steps = checker.popup.locator('.next-steps');
  await steps.getByText('Leica M11').waitFor();
  // A loopback address is of no use to a search engine, and is not sent.
  const links = await steps
    .getByRole('link')
    .evaluateAll((all: HTMLAnchorElement[]) => all.map(({ search }) => search));
  expect(links).toEqual(['', '', '', '']);

  const enlargement = () =>
    steps.locator('.magnifier > div').evaluate((view) => Math.round(view.scrollWidth / view.clientWidth));
  await steps.getByLabel('Zoom').fill('3');
  await expect.poll(enlargement).toBe(8);
  expect(await axeViolations(checker.popup)).toEqual([]);
});

test('the audit counts and filters by credentials and AI, and exports them', async () => {
  const unlisted = await withManifest(photo, { by: issuer(MARKUP) });
  await show(
    [unlisted, await withManifest(photo, { by: issuer('Dream Lab'), actions: [MADE_BY_AI] }), labelled, photo]
      .map((bytes) => image(bytes, 260))
      .join(''),
  );
  const audit = await openInWindow(checker, 'sidepanel.html');
  await auditTab(audit, checker.tabId);
  await audit.locator('.progress[data-done="4"]').waitFor();
  const options = (label: RegExp) => audit.getByLabel(label).locator('option').allTextContents();
  expect((await options(/^AI/)).sort()).toEqual(['AI, signed (1)', 'AI, unsigned (1)', 'All', 'None declared (2)']);
  expect(await axeViolations(audit)).toEqual([]);

  await audit.getByLabel(/^Credentials/).selectOption({ label: 'Valid, signer unconfirmed (2)' });
  await audit.getByLabel(/^AI/).selectOption('none');
  await expect.poll(() => audit.locator('.results li').count()).toBe(1);
  const csv = String((await downloadFrom(audit.getByRole('button', { name: 'Export CSV' }))).bytes);
  expect(csv).toContain(`,valid,'${MARKUP}`);
});

test('the sealing page writes credentials that keep the earlier ones', async () => {
  const page = await checker.open('seal.html');
  const button = (name: string) => page.getByRole('button', { name, exact: true }).first();
  for (const label of ['New passphrase', 'Repeat the passphrase']) {
    await page.getByLabel(label).filter({ visible: true }).fill('seven green herons');
  }
  await page.keyboard.press('Enter');
  const publicPem = String((await downloadFrom(button('Save the public key'))).bytes);
  const source = await withManifest(await sharp(photoPath('coffee')).resize(480).toBuffer(), { actions: [MADE_BY_AI] });
  await chooseWith(page.locator('.drop-zone button'), { 'generated.jpg': source });
  await button('Seal photos').click();
  await button('Save').waitFor({ timeout: 400_000 });
  const { bytes } = await downloadFrom(button('Save'));
  expect(await verify(bytes, { trust: [publicPem] })).toMatchObject({
    status: 'verified',
    proof: 'exact',
    credentials: { ai: true, ingredients: [{ issuer: 'Example Studio' }] },
  });
}, 600_000);
