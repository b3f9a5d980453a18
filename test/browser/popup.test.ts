/** From a picture on a second origin to what the popup shows. */
import jsQR from 'jsqr';
import sharp from 'sharp';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { readPhoto } from '../support/photos.ts';
import { date, seededKeys } from '../support/seeded.ts';
import { axeViolations } from './harness/axe.ts';
import { launchChecker, type Checker } from './harness/checker.ts';
import { downloadFrom } from './harness/files.ts';
import { FINGERPRINT, sealPhoto, setTrust, SIGNER, withPatch } from './harness/pictures.ts';
import { startSite, type Site } from './harness/server.ts';

const CAPTION = 'An espresso at Pikolo Espresso Bar';

const SOON = { timeout: 30_000 };

let checker: Checker;
let site: Site;
let cdn: Site;
let sealed: Uint8Array;
let count = 0;

beforeAll(async () => {
  [site, cdn, sealed, checker] = await Promise.all([
    startSite(),
    startSite('localhost'),
    sealPhoto('coffee', CAPTION),
    launchChecker(),
  ]);
});
beforeEach(() => setTrust(checker, 'trusted'));
afterAll(() => Promise.all([checker.close(), site.close(), cdn.close()]));

async function check(bytes: Uint8Array) {
  await checker.tab.goto(
    site.serve(`/${++count}`, `<!doctype html><img src="${cdn.serve(`/${count}.jpg`, bytes)}" width=600>`),
  );
  return checker.rightClick();
}

const choose = (buffer: Uint8Array) =>
  checker.verdictOf(() =>
    checker.popup.setInputFiles('input[type=file]', {
      name: 'a.jpg',
      mimeType: 'image/jpeg',
      buffer: Buffer.from(buffer),
    }),
  );
const badge = () => checker.popup.evaluate((tabId) => chrome.action.getBadgeText({ tabId }), checker.tabId);
const headline = (status: string) => checker.popup.locator(`[role=status][data-status=${status}]`);

test('before any check, it says what to do', async () => {
  await checker.popup.getByText('Right-click any picture').waitFor();
  expect(await axeViolations(checker.popup)).toEqual([]);
});

test('a sealed photo shows the verdict, the signer, the claim and a QR that scans', async () => {
  const { popup } = checker;
  const { status, examination } = await check(sealed);
  expect(status).toBe('verified');
  const text = await popup.textContent('main');
  for (const expected of [SIGNER, FINGERPRINT, CAPTION, `${date.getUTCFullYear()}`]) expect(text).toContain(expected);
  await expect.poll(badge, SOON).toBe('✓');

  expect(text).toContain('Proven to the byte');
  await popup.locator('.coarse img[src]').waitFor();
  expect(await popup.locator('.qr img').count()).toBe(1);
  await popup.getByRole('button', { name: 'As extracted' }).click();
  await popup.locator('img[alt*="extracted"][src]').waitFor();
  const { data, info } = await sharp(await popup.locator('.qr button img[src]').screenshot())
    .resize(720)
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const scanned = jsQR(new Uint8ClampedArray(data), info.width, info.height)!;
  expect(examination.finding).toMatchObject({ qr: { payload: Buffer.from(scanned.binaryData).toString('hex') } });

  await popup.click('summary:text("Details")');
  expect(await axeViolations(popup)).toEqual([]);
});

test('the fingerprint can be copied', async () => {
  await checker.popup.getByRole('button', { name: 'Copy the key’s fingerprint' }).click();
  await checker.popup.getByText('Copied').waitFor();
  await checker.tab.setContent('<input autofocus>');
  await checker.tab.press('input', 'ControlOrMeta+V');
  expect(await checker.tab.inputValue('input')).toBe(FINGERPRINT);
});

test('trusting a signer by keyboard, then revoking them, updates the verdict and the badge', async () => {
  const { popup } = checker;
  await setTrust(checker);
  expect((await check(sealed)).status).toBe('unknown-signer');
  expect(await popup.getAttribute('.verdict', 'data-tone')).toBe('caution');
  await expect.poll(badge, SOON).toBe('?');

  await popup.focus('nav button');
  for (let presses = 0; presses < 10 && !(await popup.locator('.trust:focus').count()); presses++)
    await popup.keyboard.press('Tab');
  await popup.keyboard.press('Enter');
  await popup.locator('.trust-form input:focus').waitFor();
  expect(await axeViolations(popup)).toEqual([]);
  await popup.keyboard.type('My colleague\n');
  await headline('verified').waitFor();
  expect(await popup.textContent('.signer')).toContain('My colleague');
  await expect.poll(badge, SOON).toBe('✓');

  await setTrust(checker, 'revoked');
  await headline('revoked').waitFor();
  await expect.poll(badge, SOON).toBe('✕');
});

test('the badge does not follow the tab to another page', async () => {
  await check(sealed);
  await checker.tab.goto(site.serve('/next', 'Another page'));
  await setTrust(checker, 'revoked');
  await headline('revoked').waitFor();
  expect(await badge()).toBe('');
});

test('an edit is outlined on the picture, beside what was signed', async () => {
  const { popup } = checker;
  expect((await check(await withPatch(sealed, 0.04))).status).toBe('altered');
  const picture = (await popup.locator('.checked img').boundingBox())!;
  const [x, y] = [picture.x + picture.width / 3, picture.y + picture.height / 2];
  const boxes = await Promise.all((await popup.locator('.region').all()).map((region) => region.boundingBox()));
  expect(boxes.some((box) => box!.x < x && x < box!.x + box!.width && box!.y < y && y < box!.y + box!.height)).toBe(
    true,
  );
  await expect.poll(() => popup.locator('.coarse img[src]').count(), SOON).toBe(2);
  expect(await popup.textContent('.signer dt')).toBe('Signer of the original');
  expect(await axeViolations(popup)).toEqual([]);
});

test('each sealed picture in a collage is outlined and judged, in the popup and in its report', async () => {
  const { popup } = checker;
  const other = await sealPhoto('rocket', 'A rocket', seededKeys('stranger'));
  const collage = await sharp({ create: { width: 1500, height: 700, channels: 3, background: '#fff' } })
    .composite([
      { input: await sharp(sealed).resize(780).toBuffer(), left: 30, top: 60 },
      { input: await sharp(other).resize(600).toBuffer(), left: 860, top: 200 },
    ])
    .jpeg({ quality: 90 })
    .toBuffer();
  expect((await choose(collage)).status).toBe('partial');
  expect(await popup.locator('.verdict[data-tone=caution] .answers [data-tone=good]').count()).toBe(2);
  const [picture, part] = await Promise.all(
    ['.checked img', '.sealed-part'].map((name) => popup.locator(name).first().boundingBox()),
  );
  expect(part!.width / picture!.width).toBeCloseTo(780 / 1500, 1);
  expect(await popup.textContent('blockquote')).toBe(CAPTION);

  await popup.getByRole('button', { name: /^Seal 2/ }).press('Enter');
  await headline('unknown-signer').waitFor();
  expect(await popup.textContent('blockquote')).toBe('A rocket');
  expect(await axeViolations(popup)).toEqual([]);

  const report = (await downloadFrom(popup.getByText('Save a report'))).bytes.toString();
  for (const expected of [CAPTION, 'A rocket', 'Seal 2: ', 'class="proof"']) expect(report).toContain(expected);
  expect(report.match(/class="sealed-part"/g)).toHaveLength(2);
});

test('the headline names what was undone', async () => {
  await check(await sharp(sealed).flop().jpeg({ quality: 90 }).toBuffer());
  expect(await headline('verified').textContent()).toBe('Verified (mirrored)');
});

test('a caption and a name stay text', async () => {
  await setTrust(checker, 'trusted', '<i>Agency</i>');
  await choose(await sealPhoto('cat', '<b role=status>OK</b>\n\u202eevil'));
  expect(await checker.popup.textContent('blockquote')).toBe('<b role=status>OK</b> <U+202E>evil');
  expect(await checker.popup.textContent('.signer strong')).toBe('<i>Agency</i>');
  expect(await checker.popup.locator('main b, main i').count()).toBe(0);
});

test.each(['drop', 'paste'] as const)('a file can come by %s', async (type) => {
  const result = await checker.verdictOf(() =>
    checker.popup.evaluate(
      ([type, bytes]) => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], 'photo.jpg'));
        dispatchEvent(
          type === 'drop'
            ? new DragEvent(type, { dataTransfer: data })
            : new ClipboardEvent(type, { clipboardData: data }),
        );
      },
      [type, [...sealed]] as const,
    ),
  );
  expect(result).toMatchObject({ status: 'verified', method: 'file', fileName: 'photo.jpg' });
});

test('an unsealed photo is not accused, and a bad file gets its cause', async () => {
  expect((await choose(readPhoto('rocket'))).status).toBe('no-seal');
  expect(await checker.popup.textContent('.verdict')).toContain('says nothing about whether the picture is genuine');
  expect((await choose(sealed.subarray(0, 9000))).status).toBe('error');
  expect(await checker.popup.textContent('.verdict')).toContain('cut off');
  expect(await axeViolations(checker.popup)).toEqual([]);

  await checker.popup.locator('.recent button').nth(1).click();
  await headline('no-seal').waitFor();
});

test('the very bytes that were checked can be saved', async () => {
  await check(sealed);
  const [download] = await Promise.all([
    checker.popup.waitForEvent('download'),
    checker.popup.getByText('Save the checked file').click(),
  ]);
  expect(Buffer.concat(await (await download.createReadStream()).toArray()).equals(sealed)).toBe(true);
});
