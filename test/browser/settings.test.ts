import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { nodeKey, SAVED_AS } from '../trust/keys/samples.ts';
import { listOf, startPublisher, WELL_KNOWN, type Publisher } from '../trust/publisher.ts';
import { axeViolations } from './harness/axe.ts';
import { launchExtension, type Extension } from './harness/extension.ts';
import { chooseWith, downloadFrom } from './harness/files.ts';

const [desk, other] = [nodeKey(), nodeKey()];
let extension: Extension;
let publisher: Publisher;
let page: Page;

const button = (name: string) => page.getByRole('button', { name, exact: true });
const row = ({ fingerprint }: typeof desk) => page.locator('li[data-trust]', { hasText: fingerprint });
const seen = (text: string | RegExp) => page.getByText(text).first().waitFor();
const becomes = (key: typeof desk, trust: string) =>
  row(key)
    .and(page.locator(`[data-trust=${trust}]`))
    .waitFor();
const stored = () => page.evaluate(async () => (await chrome.storage.local.get('trust')).trust);

async function subscribe(source: string) {
  await page.getByLabel('Domain, or').fill(source);
  await page.keyboard.press('Enter');
  await button('Subscribe').click();
  await seen('You now subscribe');
}

beforeAll(async () => {
  publisher = await startPublisher();
  extension = await launchExtension({ args: [`--ignore-certificate-errors-spki-list=${publisher.pin}`] });
  page = await extension.open('options.html');
});
afterAll(async () => {
  await extension.close();
  publisher.close();
});
beforeEach(async () => {
  await page.evaluate(() => chrome.storage.local.remove('trust'));
  await page.reload();
  await seen('You trust nobody yet');
});

it('adds, renames, revokes and removes a signer by keyboard alone', async () => {
  expect(await axeViolations(page)).toEqual([]);
  const keys = async (...names: string[]) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await keys('Tab', 'Tab', 'Tab', 'Tab');
  await page.keyboard.insertText(desk.pem);
  await keys('Tab', 'D', 'Enter');
  await becomes(desk, 'trusted');

  await button('Stop trusting').focus();
  await keys('Enter');
  await becomes(desk, 'untrusted');
  await keys('Tab', 'Enter');
  await becomes(desk, 'revoked');
  await keys('Tab', 'Enter');
  await page.locator('li input:focus').waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.type('Stolen\n');
  await seen('Stolen');
  await page.locator('button:focus', { hasText: 'Rename' }).waitFor();

  await keys('Tab', 'Enter');
  await button('Undo').waitFor();
  expect(await stored()).toMatchObject({ signers: [] });
  await keys('Tab', 'Enter');
  await becomes(desk, 'revoked');
  expect(await stored()).toMatchObject({ signers: [{ publicKey: desk.point, name: 'Stolen', trust: 'revoked' }] });
});

it('imports files as Windows saves them, exports them, and explains a bad one', async () => {
  const list = listOf([{ key: other.pem, trust: 'revoked', name: 'Zürich' }]);
  const utf16 = SAVED_AS['UTF-16LE with a mark'];
  await chooseWith(button('Import files…'), { 'desk.pem': utf16(desk.pem), 'team.json': utf16(list) });
  await seen('1 trusted, 0 not trusted, 1 revoked');
  expect(await row(other).innerText()).toMatch(/Zürich[^]*Named in the file\s+team\.json/);

  await chooseWith(button('Import files…'), { 'private.pem': desk.pkcs8 });
  await seen('private.pem: This is a private key');

  const exported = async (format: string) => {
    await page.getByLabel('Format').selectOption(format);
    return String((await downloadFrom(button('Export'))).bytes);
  };
  expect(await exported('pem')).toBe(desk.pem);
  expect(JSON.parse(await exported('jwk')).keys).toMatchObject([desk.publicKey.export({ format: 'jwk' })]);
  expect(JSON.parse(await exported('json')).signers).toMatchObject([{ trust: 'trusted' }, { trust: 'revoked' }]);
});

it('adds a publisher by domain, keeps the last good copy, and sends no cookie', async () => {
  publisher.routes.set(WELL_KNOWN, listOf([{ key: desk.pem, name: 'Daily Planet' }]));
  await page.getByLabel('Domain, or').fill(publisher.domain);
  await button('Look up').click();
  await seen('Daily Planet');
  expect(await stored()).toBeUndefined();
  expect(await axeViolations(page)).toEqual([]);
  await button('Subscribe').click();
  expect(await row(desk).innerText()).toContain(publisher.domain);

  publisher.routes.set(WELL_KNOWN, (response) => response.writeHead(302, { location: '/elsewhere' }).end());
  await button('Refresh').click();
  await seen('This address redirects');
  expect(await row(desk).getAttribute('data-trust')).toBe('trusted');
  expect(publisher.requests.map(({ url, headers }) => [url, headers.cookie, headers.referer])).toEqual(
    Array(2).fill([WELL_KNOWN, undefined, undefined]),
  );

  await button('Unsubscribe').click();
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole('dialog').getByRole('button', { name: 'Unsubscribe' }).click();
  await seen('You trust nobody yet');
});

it('refreshes the lists that are due when its timer rings', async () => {
  for (const [path, key] of [
    ['/old', desk],
    ['/new', other],
  ] as const) {
    publisher.routes.set(path, listOf([{ key: key.pem }]));
    await subscribe(`https://${publisher.domain}${path}`);
    publisher.routes.set(path, listOf([{ key: key.pem, trust: 'revoked' }]));
  }
  const [alarm] = await page.evaluate(() => chrome.alarms.getAll());
  expect(alarm.periodInMinutes).toBe(60);
  await page.evaluate(async (name) => {
    const { trust } = await chrome.storage.local.get<{ trust: { subscriptions: { fetchedAt: string }[] } }>('trust');
    trust.subscriptions[0].fetchedAt = new Date(Date.now() - 7 * 3_600_000).toISOString();
    await chrome.storage.local.set({ trust });
    await chrome.alarms.create(name, { when: Date.now() });
  }, alarm.name);
  await becomes(desk, 'revoked');
  expect(await row(desk).getByRole('button').allInnerTexts()).toEqual(['Rename', 'Copy']);
  expect(await row(other).getAttribute('data-trust')).toBe('trusted');
});

it('shows hostile names as text, and warns of look-alikes', async () => {
  const third = nodeKey();
  await chooseWith(button('Import files…'), { 'a.json': listOf([{ key: desk.pem, name: 'Daily Planet' }]) });
  const names = [
    { key: other.pem, name: 'Dаily Plаnet' },
    { key: third.pem, name: '<img src=x>\u202eksed' },
  ];
  publisher.routes.set('/list', listOf(names));
  await subscribe(`https://${publisher.domain}/list`);
  expect(await row(other).innerText()).toContain('Another key has a name that looks like this one');
  expect(await row(third).locator('strong').innerText()).toBe('<img src=x><U+202E>ksed');
  expect(await page.locator('main img').count()).toBe(0);
  expect(await axeViolations(page)).toEqual([]);
});

it('shows a long list in parts, and searches all of it', async () => {
  const many = Array.from({ length: 120 }, (_, index) => ({ key: nodeKey().pem, name: `Stringer ${index}` }));
  await chooseWith(button('Import files…'), { 'all.json': listOf([...many, { key: desk.pem, name: 'Zoë' }]) });
  await button('Show more (71 left)').waitFor();
  await page.getByRole('searchbox').fill('zoe');
  await row(desk).waitFor();
  expect(await page.locator('li[data-trust]').count()).toBe(1);
});

it('leaves signers from a newer release untouched until they are set aside', async () => {
  const newer = { version: 2, people: ['Ann'] };
  await page.evaluate((trust) => chrome.storage.local.set({ trust }), newer);
  await seen('saved by a newer release');
  expect(await stored()).toEqual(newer);
  await button('Set aside and start again').click();
  const copy = await downloadFrom(page.getByRole('dialog').getByRole('button', { name: 'Set aside' }));
  expect(JSON.parse(String(copy.bytes))).toEqual(newer);
  await seen('You trust nobody yet');
});
