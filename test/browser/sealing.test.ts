import { createPrivateKey, createPublicKey } from 'node:crypto';
import { unzipSync } from 'fflate';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { judge } from '../../src/pipeline/verdict/verdict.ts';
import { examineFile } from '../../src/pipeline/verify.ts';
import { parseSigners } from '../../src/trust/import.ts';
import { readPhoto } from '../support/photos.ts';
import { nodeKey } from '../trust/keys/samples.ts';
import { axeViolations } from './harness/axe.ts';
import { launchExtension, type Extension } from './harness/extension.ts';
import { chooseWith, downloadFrom } from './harness/files.ts';

// The tests are one user's visit, and run in order.
const PASSPHRASE = 'seven green heróns';
/** Sealing a batch on a busy machine outlasts the usual waits. */
const PATIENCE_MS = 400_000;
vi.setConfig({ testTimeout: PATIENCE_MS });

let extension: Extension;
let page: Page;
let backup: Buffer;
let publicPem: string;

const button = (name: string) => page.getByRole('button', { name, exact: true }).first();
const field = (label: string) => page.getByLabel(label).filter({ visible: true });
const seen = (text: string) => page.getByText(text).filter({ visible: true }).first().waitFor();
const verdictOf = async (bytes: Uint8Array) =>
  judge((await examineFile(nodeRuntime(), bytes)).finding, parseSigners(publicPem));

async function choosePassphrase(first: string, second = first) {
  await field('New passphrase').fill(first);
  await field('Repeat the passphrase').fill(second);
  await page.keyboard.press('Enter');
}

async function unlock(passphrase: string) {
  await page.getByLabel('Passphrase', { exact: true }).fill(passphrase);
  await page.keyboard.press('Enter');
}

beforeAll(async () => {
  extension = await launchExtension();
  page = await extension.open('seal.html');
  page.setDefaultTimeout(PATIENCE_MS);
});
afterAll(() => extension.close());

it('makes a key under a passphrase, with a backup that other tools open', async () => {
  await button('Seal photos').click();
  await seen('Sealing needs an unlocked key');
  await choosePassphrase('short');
  await seen('too short');
  await choosePassphrase(PASSPHRASE, `${PASSPHRASE}!`);
  await seen('passphrases differ');
  expect(await axeViolations(page)).toEqual([]);
  await field('Name, such as').fill('Night desk');
  await choosePassphrase(PASSPHRASE);
  await seen('no current backup');

  backup = (await downloadFrom(button('Save a backup'))).bytes;
  await seen('The backup is in your downloads');
  publicPem = String((await downloadFrom(button('Save the public key'))).bytes);
  const opened = createPrivateKey({ key: backup, passphrase: PASSPHRASE });
  expect(createPublicKey(opened).export({ type: 'spki', format: 'pem' })).toBe(publicPem);
  const list = (await downloadFrom(button('Save for your website'))).bytes;
  expect(parseSigners(list)).toEqual([{ ...parseSigners(publicPem)[0], name: 'Night desk' }]);
});

it('stores only the encrypted key, outside the storage that content scripts share, and trusts it only if asked', async () => {
  const stored = await page.evaluate(async () => {
    const result = <Value>(request: IDBRequest<Value>) =>
      new Promise<Value>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const vault = await result(indexedDB.open('vault'));
    const keys = await result(vault.transaction('keys').objectStore('keys').getAll());
    return { keys, shared: { ...(await chrome.storage.local.get()), ...(await chrome.storage.session.get()) } };
  });
  const { publicKey } = parseSigners(publicPem)[0];
  expect(stored.keys).toEqual([
    { publicKey, name: 'Night desk', encryptedPem: String(backup), backedUp: true, lastUsedAt: expect.any(Number) },
  ]);
  expect(JSON.stringify(stored.shared)).not.toMatch(new RegExp(`PRIVATE|${publicKey}`));
  await button('Trust this key').click();
  await seen('now show as verified');
});

it('is locked after a reload, and after a quarter of an hour of idleness', async () => {
  await page.clock.install();
  await page.reload();
  await unlock('not the passphrase');
  await seen('does not unlock this key');
  await unlock(PASSPHRASE);
  await button('Lock').waitFor();
  await page.clock.runFor(1000);
  await page.clock.fastForward('10:00');
  await page.keyboard.press('Shift');
  await page.clock.fastForward('10:00');
  expect(await button('Lock').isVisible()).toBe(true);
  await page.clock.fastForward('06:00');
  await button('Unlock').waitFor();
  await unlock(PASSPHRASE);
  await button('Lock').waitFor();
});

it('seals dropped and chosen photos, goes on past bad ones, and saves files that verify in Node', async () => {
  const small = await sharp(readPhoto('cat')).resize(100).toBuffer();
  await page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], 'photo.jpg', { type: 'image/jpeg' }));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [...readPhoto('astronaut')],
  );
  const chosen = { 'small.jpg': small, 'page.jpg': '<!doctype html>', 'photo.jpeg': readPhoto('cat') };
  await chooseWith(page.locator('.drop-zone button'), chosen);
  await field('Caption for all photos').fill('Leith, 3 März');
  await field('Caption for this photo only').last().fill('<b>猫</b>');
  expect(await axeViolations(page)).toEqual([]);
  await button('Seal photos').click();
  await seen('2 sealed, 0 waiting, 2 not sealed');

  expect(await page.locator('[data-state=failed] .notice').allInnerTexts()).toEqual([
    expect.stringContaining('256'),
    expect.stringContaining('web page'),
  ]);
  const first = page.locator('[data-state=sealed]').first();
  expect(await first.innerText()).toMatch(/written by the signer[^]*Leith, 3 März[^]*dB[^]*Stays proven: 1080 px/);
  await first.getByLabel('Compare at actual size').check();
  const widths = () => first.locator('img').evaluateAll((images) => images.map((image) => image.clientWidth));
  await expect.poll(widths).toEqual([512, 512]);
  expect(await axeViolations(page)).toEqual([]);

  const saved = await downloadFrom(button('Save'));
  expect(saved.name).toBe('photo-sealed.jpg');
  expect(await verdictOf(saved.bytes)).toMatchObject({ status: 'verified', caption: 'Leith, 3 März' });
  const archive = unzipSync((await downloadFrom(button('Save all as ZIP'))).bytes);
  expect(Object.keys(archive)).toEqual(['photo-sealed.jpg', 'photo-sealed-2.jpg']);
  expect(await verdictOf(archive['photo-sealed-2.jpg'])).toMatchObject({ status: 'verified', caption: '<b>猫</b>' });
});

it('stops, and seals again with another strength and format', async () => {
  const first = page.locator('li[data-state]').first();
  const psnr = async () => Number((await first.innerText()).match(/([\d.]+) dB/)![1]);
  const before = await psnr();
  await button('Redo').click();
  await field('Strength').selectOption('strong');
  await field('Save as').selectOption('png');
  await button('Seal photos').click();
  await button('Stop').click();
  await seen('1 sealed, 1 waiting');
  await button('Seal photos').click();
  await seen('2 sealed, 0 waiting');
  expect(await psnr()).toBeLessThan(before);
  const saved = await downloadFrom(button('Save'));
  expect([saved.name, (await sharp(saved.bytes).metadata()).format]).toEqual(['photo-sealed.png', 'png']);
});

it('changes the passphrase, deletes the key, and restores it from the backup', async () => {
  await page.getByText('Change the passphrase or delete').click();
  await choosePassphrase('a different passphrase');
  await seen('The passphrase is changed');
  await button('Lock').click();
  await unlock('a different passphrase');
  await button('Lock').waitFor();
  await button('Delete this key').click();
  await seen('you may never seal with it again');
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await button('Make a key').waitFor();

  await chooseWith(button('Import a key file…'), { 'public.pem': publicPem });
  await seen('This is a public key');
  await chooseWith(button('Import a key file…'), { 'backup.pem': backup });
  await field('The file’s passphrase').fill(PASSPHRASE);
  await button('Import this key').click();
  expect(String((await downloadFrom(button('Save the public key'))).bytes)).toBe(publicPem);
});

it('imports a second key beside the first', async () => {
  const second = nodeKey();
  await page.getByText('Add another key').click();
  await chooseWith(button('Import a key file…'), { 'private.pem': second.pkcs8 });
  await button('Import this key').waitFor();
  await choosePassphrase(PASSPHRASE);
  await seen(second.fingerprint);
  await field('Key to seal with').selectOption({ index: 1 });
  await button('Unlock').waitFor();
  expect(String((await downloadFrom(button('Save the public key'))).bytes)).toBe(publicPem);
});
