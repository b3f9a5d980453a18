import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp-folder.ts';
import { axeViolations } from './harness/axe.ts';
import { until } from './harness/checker.ts';
import { launchExtension, type Extension } from './harness/extension.ts';
import { downloadFrom } from './harness/files.ts';

// The tests are one user's first session, and run in order.
const NAME = '=1+1 <script>alert(1)</script>\u202e';
let extension: Extension;
let welcome: Page;
let history: Page;

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).first();
const shows = (page: Page, status: string) => page.locator(`[data-status="${status}"]`).first().waitFor();
const showing = (count: string) => history.getByText(`Showing ${count}`, { exact: true }).waitFor();

async function check(sample: string, status: string) {
  await welcome.bringToFront();
  await button(welcome, `Check the ${sample}`).click();
  await shows(welcome, status);
}

beforeAll(async () => {
  extension = await launchExtension();
  welcome = await until(() => extension.context.pages().find((page) => page.url().endsWith('/welcome.html')));
  history = await extension.open('history.html');
});
afterAll(() => extension.close());

describe('the welcome page', () => {
  it('has a sample that is not trusted until the user says so, and then every open verdict follows', async () => {
    await check('sealed photo', 'unknown-signer');
    await shows(history, 'unknown-signer');
    expect(await axeViolations(welcome)).toEqual([]);
    await button(welcome, 'Trust this signer…').click();
    await welcome.getByLabel('Your name for this signer').fill(NAME);
    await welcome.keyboard.press('Enter');
    await shows(welcome, 'verified');
    await shows(history, 'verified');
  });

  it('has an edited copy', async () => {
    await check('edited copy', 'altered');
    expect(await axeViolations(welcome)).toEqual([]);
  });
});

it('saves a report that stands alone, and whose commands give the same verdict', async () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'report.html'), (await downloadFrom(button(welcome, 'Save a report'))).bytes);
  const report = await extension.context.newPage();
  const requests: string[] = [];
  report.on('request', (request) => requests.push(request.url()));
  await report.goto(pathToFileURL(join(cwd, 'report.html')).href);
  expect(requests.filter((url) => !url.startsWith('data:'))).toEqual([report.url()]);
  expect(await report.locator('script').count()).toBe(0);
  expect(
    await report.locator('img').evaluateAll((all: HTMLImageElement[]) => all.map((image) => image.naturalWidth > 0)),
  ).toEqual(Array(6).fill(true));
  expect(await report.locator('tbody tr').count()).toBeGreaterThan(0);
  expect(await axeViolations(report)).toEqual([]);

  const fact = (name: string) => report.locator(`dt:text-is("${name}") + dd`).last().innerText();
  const sha256 = createHash('sha256');
  for (const name of ['picture.jpg', 'signer.pem', 'qr.png']) {
    const { bytes } = await downloadFrom(report.getByRole('link', { name }));
    writeFileSync(join(cwd, name), bytes);
    if (name === 'picture.jpg') sha256.update(bytes);
  }
  expect(await fact('SHA-256 of the bytes')).toBe(sha256.digest('hex'));
  expect(await fact('Signer')).toContain('<script>alert(1)</script><U+202E>');
  expect(await fact('Signature (r, s)')).toMatch(/^[0-9a-f]{128}$/);
  expect(await fact('Model')).not.toBe('');

  const commands = (await report.locator('.commands').innerText()).split('\n').slice(1);
  const runs = commands.map((command) => runCli([...command.split(' ').slice(1), '--json'], { cwd }));
  const signer = { fingerprint: await fact('Key fingerprint'), trust: 'trusted' };
  expect((await Promise.all(runs)).map(({ stdout }) => JSON.parse(stdout))).toMatchObject([
    { status: 'altered', signer },
    { status: 'signature-only', signer },
  ]);
  await report.close();
});

describe('the history', () => {
  it('does not replace the browser’s own', async () => {
    expect(await history.evaluate(() => chrome.runtime.getManifest())).not.toHaveProperty('chrome_url_overrides');
  });

  it('is searched, filtered and unfolded', async () => {
    await history.bringToFront();
    await showing('2 of 2');
    await history.getByRole('searchbox').fill('ESPRESSO edited');
    await showing('1 of 2');
    await history.getByRole('searchbox').fill('');
    await history.getByLabel('Verdict').selectOption('verified');
    await history.locator('[data-status=altered]').waitFor({ state: 'detached' });
    await button(history, 'Details').press('Enter');
    await button(history, 'Save a report').waitFor();
    expect(await axeViolations(history)).toEqual([]);
  });

  it('exports what is shown, safely for a spreadsheet', async () => {
    const csv = String((await downloadFrom(button(history, 'Export CSV'))).bytes).split('\r\n');
    expect(csv).toEqual([expect.stringMatching(/^\ufeffchecked_at,status,/), expect.stringContaining(",'=1+1 "), '']);
    await history.getByLabel('Verdict').selectOption('');
    await showing('2 of 2');
    expect(JSON.parse(String((await downloadFrom(button(history, 'Export JSON'))).bytes)).checks).toMatchObject([
      { status: 'altered', fileName: 'sample-edited.jpg', regions: expect.arrayContaining([expect.anything()]) },
      { status: 'verified', signer: { name: NAME } },
    ]);
  });

  it('keeps nothing while it is switched off', async () => {
    await history.getByLabel('Keep a history').click();
    await check('sealed photo', 'verified');
    await history.reload();
    await showing('2 of 2');
    await history.getByLabel('Keep a history').click();
  });

  it('drops the oldest checks past its bound, and can be cleared', async () => {
    await history.evaluate(async () => {
      const request = indexedDB.open('history');
      await new Promise((resolve) => (request.onsuccess = resolve));
      const transaction = request.result.transaction('checks', 'readwrite');
      for (let index = 0; index < 498; index++) {
        const circumstances = {
          checkedAt: new Date(index).toISOString(),
          fileName: `old-${index}.jpg`,
          method: 'file',
        };
        transaction
          .objectStore('checks')
          .put({ id: `${index}`, ...circumstances, examination: { finding: { kind: 'nothing' } } });
      }
      await new Promise((resolve) => (transaction.oncomplete = resolve));
      request.result.close();
    });
    await check('edited copy', 'altered');
    await showing('500 of 500');
    await history.bringToFront();
    await history.getByRole('searchbox').fill('old-0.jpg');
    await showing('0 of 500');
    await history.getByRole('searchbox').fill('old-1.jpg');
    await showing('1 of 500');
    await button(history, 'Delete').click();
    await showing('0 of 499');
    await button(history, 'Clear history').click();
    await history.getByRole('dialog').getByRole('button', { name: 'Clear history' }).click();
    await showing('0 of 0');
  });

  it('refuses a database from a newer release, and leaves it as it is', async () => {
    await history.evaluate(() => new Promise((resolve) => (indexedDB.open('history', 9).onsuccess = resolve)));
    await history.reload();
    await history.getByText('from a newer release').waitFor();
    expect(await history.evaluate(() => indexedDB.databases())).toContainEqual({ name: 'history', version: 9 });
  });
});
