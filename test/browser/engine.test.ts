/** The same verdict on WASM and on WebGPU, and a check that survives whatever stops around it. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { examineFile } from '../../src/pipeline/verify.ts';
import { readPhoto } from '../support/photos.ts';
import { launchChecker, storedChecks, until, type Checker } from './harness/checker.ts';
import { attach, isOffscreen, listTargets } from './harness/devtools.ts';
import { SWIFTSHADER } from './harness/extension.ts';
import { sealPhoto } from './harness/pictures.ts';
import { startSite, type Site } from './harness/server.ts';

let checker: Checker;
let site: Site;
let cdn: Site;
let sealed: Uint8Array;
let count = 0;

beforeAll(
  async () =>
    void ([site, cdn, sealed] = await Promise.all([startSite(), startSite('localhost'), sealPhoto('coffee')])),
);
afterAll(() => Promise.all([site.close(), cdn.close()]));

const show = (url: string) =>
  checker.tab.goto(site.serve(`/${++count}`, `<!doctype html><img src="${url}" width=600>`));
const prefer = (provider: string) =>
  checker.popup.evaluate((value) => localStorage.setItem('engine', value), JSON.stringify({ version: 1, provider }));

async function check(bytes: Uint8Array) {
  await show(cdn.serve(`/${++count}.jpg`, bytes));
  return checker.rightClick();
}

/** Shows a picture whose host keeps every later request waiting, until it is released. */
async function showHeld(bytes: Uint8Array) {
  const gate = { asked: false, release: () => {} };
  const released = new Promise<void>((resolve) => (gate.release = resolve));
  await show(
    cdn.serve(`/${++count}.jpg`, async ({ headers }, response) => {
      if (headers['sec-fetch-dest'] !== 'image') {
        gate.asked = true;
        await released;
      }
      response.writeHead(200, { 'cache-control': 'no-store' }).end(bytes);
    }),
  );
  await checker.tab.mouse.click(200, 200, { button: 'right' });
  return gate;
}

describe('with a software GPU', () => {
  beforeAll(async () => void (checker = await launchChecker({ args: SWIFTSHADER })));
  afterAll(() => checker.close());

  test('a right-click on a picture starts the engine before any item is chosen', async () => {
    const hasEngine = async () => (await listTargets(checker.tab)).some(({ type }) => type === 'worker');
    await show(cdn.serve('/menu.jpg', sealed));
    expect((await listTargets(checker.tab)).some(isOffscreen)).toBe(false);
    await checker.tab.mouse.click(200, 200, { button: 'right' });
    await until(hasEngine);
    expect(await storedChecks(checker.popup)).toEqual([]);
  });

  test('WASM is preferred, and WebGPU and the command line agree with it', async () => {
    const onWasm = await check(sealed);
    expect(onWasm).toMatchObject({ status: 'verified', provider: 'wasm' });
    expect(await (await attach(checker.tab, isOffscreen)).evaluate('crossOriginIsolated')).toBe(true);

    await prefer('webgpu');
    const { finding } = await examineFile(nodeRuntime(), sealed);
    const same = {
      finding: { kind: 'seal', claim: 'claim' in finding ? finding.claim : undefined, content: { match: 'same' } },
    };
    expect(onWasm.examination).toMatchObject(same);
    expect(await check(sealed)).toMatchObject({ status: 'verified', provider: 'webgpu', examination: same });
    expect(await check(readPhoto('cat'))).toMatchObject({ status: 'no-seal', provider: 'webgpu' });
  });
});

describe('with no GPU', () => {
  beforeAll(async () => void (checker = await launchChecker({ args: ['--disable-features=WebGPUService'] })));
  afterAll(() => checker.close());

  test('a WebGPU worker that fails is replaced by one on WASM', async () => {
    await prefer('webgpu');
    expect(await check(sealed)).toMatchObject({ status: 'verified', provider: 'wasm' });
    await prefer('auto');
  });

  test('two checks at once both finish, and the popup shows progress and then the later', async () => {
    const gate = await showHeld(sealed);
    await checker.chooseMenuItem();
    await until(() => gate.asked);
    await checker.popup.locator('[data-status=checking]').waitFor();
    expect(await checker.popup.locator('progress').count()).toBe(1);

    const file = { name: 'cat.jpg', mimeType: 'image/jpeg', buffer: Buffer.from(readPhoto('cat')) };
    await checker.verdictOf(() => checker.popup.setInputFiles('input[type=file]', file));
    gate.release();
    const first = await until(async () => (await storedChecks(checker.popup))[1].examination);
    expect(first.finding.kind).toBe('seal');
    expect(await checker.popup.getAttribute('[role=status][data-status]', 'data-status')).toBe('no-seal');
  });

  test('a check starts again if the offscreen document dies', async () => {
    const gate = await showHeld(sealed);
    const result = await checker.verdictOf(async () => {
      await checker.chooseMenuItem();
      await until(() => gate.asked);
      await checker.popup.evaluate(() => chrome.offscreen.closeDocument());
      gate.release();
    });
    expect(result.status).toBe('verified');
  });

  test('a check outlives the popup and the service worker', async () => {
    const gate = await showHeld(sealed);
    await checker.chooseMenuItem();
    await until(() => gate.asked);
    await checker.popup.goto('about:blank');
    const worker = await checker.background();
    await worker.evaluate('globalThis.beforeStop = true');
    const session = await checker.context.newCDPSession(checker.tab);
    const stopped = new Promise<void>((resolve) =>
      session.on(
        'ServiceWorker.workerVersionUpdated',
        ({ versions }) => versions.some(({ runningStatus }) => runningStatus === 'stopped') && resolve(),
      ),
    );
    await session.send('ServiceWorker.enable');
    await session.send('ServiceWorker.stopAllWorkers');
    await stopped;
    gate.release();

    await checker.popup.goto(`${checker.origin}/popup.html`);
    await checker.popup.locator('[role=status][data-status=verified]').waitFor();
    const restarted = await attach(checker.tab, ({ type }) => type === 'service_worker');
    expect(await restarted.evaluate('"beforeStop" in globalThis')).toBe(false);
  });
});
