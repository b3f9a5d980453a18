import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { IDLE_MS } from '../../src/captioner/thread.ts';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { sealFile } from '../../src/pipeline/seal.ts';
import { DECODER, MODEL, PROMPTED_FOLDER, scenePath, SCENES, startMirror } from '../captioner/mirror.ts';
import { describeMessage, withCaptionOnlySeal } from '../captioner/sealed-scenes.ts';
import { date } from '../support/seeded.ts';
import { axeViolations } from './harness/axe.ts';
import { extensionPath } from './harness/build.ts';
import { launchChecker, until, type Checker } from './harness/checker.ts';
import { SWIFTSHADER } from './harness/extension.ts';
import { KEYS } from './harness/pictures.ts';

// The tests are one user's visit, and run in order. None presses the button that fetches from the real hub.
let checker: Checker;
let settings: Page;
let mirror: Awaited<ReturnType<typeof startMirror>>;
let movedSeal: Uint8Array;

const button = (name: string, page = settings) => page.getByRole('button', { name });
const seen = (text: string, page = settings) => page.getByText(text).filter({ visible: true }).first().waitFor();
const sentence = (scene: string) => `A${SCENES[scene].slice(1)}.`;
const freshCaption = () => checker.popup.locator('.fresh-caption').textContent();
const agreement = () => checker.popup.locator('[data-agreement]').getAttribute('data-agreement');

async function check(bytes: Uint8Array) {
  const file = { name: 'scene.jpg', mimeType: 'image/jpeg', buffer: Buffer.from(bytes) };
  return (await checker.verdictOf(() => checker.popup.locator('input[type=file]').setInputFiles(file))).status;
}

async function sealed(scene: string, options: { caption?: string } = {}) {
  const describe = async () => SCENES[scene];
  const file = readFileSync(scenePath(scene));
  return (await sealFile(nodeRuntime(), file, { privateKey: KEYS.privateKey, date, describe, ...options })).bytes;
}

beforeAll(async () => {
  mirror = await startMirror();
  movedSeal = await withCaptionOnlySeal('owl.jpg', SCENES['room.jpg'], KEYS.privateKey);
  checker = await launchChecker({ args: SWIFTSHADER });
  settings = await checker.open('options.html');
});
afterAll(() => Promise.all([checker.close(), mirror.close()]));

it('ships one onnxruntime, and no CDN loader', () => {
  const files = readdirSync(extensionPath(), { recursive: true, encoding: 'utf8' });
  expect(files.filter((file) => /ort.*\.wasm$/.test(file))).toHaveLength(1);
  const scripts = files.filter((file) => /\.m?js$/.test(file));
  const naming = (pattern) => scripts.filter((file) => pattern.test(readFileSync(join(extensionPath(), file), 'utf8')));
  expect(naming(/decoder_model_merged/)).not.toEqual([]);
  expect(naming(/jsdelivr|unpkg\.com/)).toEqual([]);
});

it('gives a verdict without a captioner, and offers one with its size', async () => {
  expect(await check(movedSeal)).toBe('signature-only');
  await seen('Add a second check', checker.popup);
  await button('Download the captioner (about 237 MB)', checker.popup).waitFor();
  expect(await axeViolations(checker.popup)).toEqual([]);
});

it('states the size first, and downloads through a cancel and a broken connection', async () => {
  await settings.getByText('Use another model').click();
  await settings.getByLabel('Mirror', { exact: true }).fill(mirror.url);
  await settings.getByLabel('Image-to-text model').fill('nobody/nothing');
  await button('Check the size').click();
  await seen('has no config.json for nobody/nothing');
  await settings.getByLabel('Image-to-text model').fill(MODEL);
  await button('Check the size').click();
  await button('Download this model (1.2 MB)').waitFor();
  expect(mirror.gets).toEqual([]);

  mirror.fault = 'hang';
  await button('Download this model').click();
  await seen('0.8 MB of 1.2 MB', checker.popup);
  expect(await axeViolations(settings)).toEqual([]);
  await button('Cancel', checker.popup).click();
  await button('Discard the unfinished download (0.8 MB)').waitFor();

  mirror.fault = 'cut';
  await button('Resume the download').click();
  await seen('could not be fetched');
  mirror.fault = undefined;
  await button('Try again').click();
  await seen(`Installed and ready offline: ${MODEL}`);
  expect(mirror.gets.filter(({ path }) => path === DECODER).map(({ offset }) => offset > 0)).toEqual([
    false,
    true,
    true,
  ]);
});

it('warns when an owl carries the caption-only seal of a living room', async () => {
  expect(await freshCaption()).toBe(SCENES['owl.jpg']);
  await checker.popup.getByRole('alert').getByText('does not describe this picture').waitFor();
  expect(await checker.popup.locator('[role=status][data-status]').getAttribute('data-status')).toBe('signature-only');
  expect(await axeViolations(checker.popup)).toEqual([]);
});

it('captions different pictures correctly, offline and after a restart', async () => {
  await mirror.close();
  await (await checker.background()).evaluate(() => chrome.offscreen.closeDocument());
  for (const scene of ['red-boat.jpg', 'green-bus.jpg']) {
    expect(await check(await sealed(scene))).toBe('verified');
    expect([await freshCaption(), await agreement()]).toEqual([SCENES[scene], 'agree']);
  }
  expect(await check(await sealed('room.jpg', { caption: 'Leith, 3 March' }))).toBe('verified');
  expect([await freshCaption(), await agreement()]).toEqual([SCENES['room.jpg'], 'cannot-tell']);
});

it('signs the model’s caption on the sealing page', async () => {
  const page = await checker.open('seal.html');
  for (const label of ['New passphrase', 'Repeat the passphrase'])
    await page.getByLabel(label).fill('seven green herons');
  await page.keyboard.press('Enter');
  await seen('Unlocked', page);
  await page.locator('.drop-zone input').setInputFiles(scenePath('purple-kite.jpg'));
  await button('Seal photos', page).click();
  await page.getByText('Sealed, not yet saved').waitFor();
  expect(await page.locator('main').textContent()).toContain(SCENES['purple-kite.jpg']);
  await page.close();
});

it('removes the captioner, and installs one that takes a prompt from a folder', async () => {
  await button('Remove the captioner').click();
  await seen('Add a second check', checker.popup);
  await settings.locator('input[webkitdirectory]').setInputFiles(PROMPTED_FOLDER);
  await button('Copy this model (0.2 MB)').click();
  await seen('from a local folder');
  // Only the sentence model knows that a vessel is a boat.
  await check(await withCaptionOnlySeal('red-boat.jpg', 'a vessel', KEYS.privateKey));
  expect([await freshCaption(), await agreement()]).toEqual([sentence('red-boat.jpg'), 'agree']);
});

it('uses WebGPU only while it gives right answers, and ends its worker when idle', async () => {
  // The offscreen page is opened in a tab, where its jobs can be watched and SwiftShader can pose as a real GPU.
  await (await checker.background()).evaluate(() => chrome.offscreen.closeDocument());
  const host = await checker.context.newPage();
  await host.addInitScript((idleMs) => {
    Object.defineProperty(GPUAdapterInfo.prototype, 'isFallbackAdapter', { value: false });
    const spy = (window.spy = { devices: [], ended: 0, goIdle: undefined, wrong: false });
    const { postMessage, terminate } = Worker.prototype;
    Worker.prototype.postMessage = function (job) {
      if (job.manifest) spy.devices.push((this.device = job.device));
      if (job.manifest && spy.wrong) job.manifest.reference.reverse();
      postMessage.call(this, job);
    };
    Worker.prototype.terminate = function () {
      if (this.device) spy.ended++;
      terminate.call(this);
    };
    const wait = setTimeout;
    window.setTimeout = (act, ms) => (ms === idleMs ? ((spy.goIdle = act), 0) : wait(act, ms));
  }, IDLE_MS);
  await host.goto(`${checker.origin}/offscreen.html`);
  await until(() =>
    checker.popup.evaluate(() => chrome.runtime.sendMessage({ name: 'offscreen/ping', request: null })),
  );

  const ask = async (scene) =>
    settings.evaluate((message) => chrome.runtime.sendMessage(message), await describeMessage(scenePath(scene)));
  expect(await ask('owl.jpg')).toEqual({ value: sentence('owl.jpg') });
  expect(await host.evaluate(() => [spy.devices, spy.ended])).toEqual([['webgpu'], 0]);
  expect(await host.evaluate(() => (spy.goIdle(), spy.ended))).toBe(1);

  await host.evaluate(() => (spy.wrong = true));
  expect(await ask('yellow-boat.jpg')).toEqual({ value: sentence('yellow-boat.jpg') });
  expect(await host.evaluate(() => spy.devices)).toEqual(['webgpu', 'webgpu', 'wasm']);
}, 600_000);
