import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { buildCaptionProcess } from '../../scripts/caption-bundle.ts';
import { createCaptioner } from '../../src/captioner/captioner.ts';
import { DEFAULT_MODEL, PAPER_MODEL } from '../../src/captioner/catalogue.ts';
import { hubSource } from '../../src/captioner/hub.ts';
import { planDownload, planFromHub, STALL_MS } from '../../src/captioner/plan.ts';
import { folderStore } from '../../src/node/caption-store.ts';
import { localSource, nodeCaptioner } from '../../src/node/captioner.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { tempFolder } from '../support/temp-folder.ts';
import { DECODER, MODEL, MODEL_FOLDER, PROMPTED_FOLDER, scenePath, SCENES, startMirror } from './mirror.ts';

let script;
beforeAll(async () => {
  // Inside node_modules, so that the bundle finds its dependencies.
  mkdirSync('node_modules/.cache', { recursive: true });
  const out = mkdtempSync(resolve('node_modules/.cache/captioner-'));
  writeFileSync(join(out, 'package.json'), '{"type":"module"}');
  await buildCaptionProcess(out);
  script = join(out, 'caption-process.js');
  return () => rmSync(out, { recursive: true });
});

const scene = async (name) => (await nodeCodec.decode(readFileSync(scenePath(name)))).pixels;
const failure = (code, message = '') => ({ code, message: expect.stringContaining(message) });
const decoderBytes = statSync(join(MODEL_FOLDER, DECODER)).size;

async function setUp() {
  const [folder, mirror] = [tempFolder(), await startMirror()];
  const captioner = nodeCaptioner(folder, script);
  onTestFinished(async () => {
    captioner.release();
    await mirror.close();
  });
  const plan = (model = MODEL) => planDownload(hubSource(model, mirror.url));
  const install = async (options = {}, model = MODEL) => captioner.install(await plan(model), options);
  return { folder, mirror, captioner, plan, install };
}

describe('the captioner in Node', () => {
  test('states its size, downloads, captions offline, and can be removed', async () => {
    const { folder, mirror, captioner, plan, install } = await setUp();
    expect(await captioner.describe(await scene('owl.jpg'))).toBeUndefined();
    const { bytes } = await plan();
    expect(bytes).toBeGreaterThan(decoderBytes);
    expect(bytes).toBeLessThan(3e6);
    expect(mirror.gets).toEqual([]);

    const progress = [];
    await install({ onProgress: (loaded) => progress.push(loaded) });
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(bytes);
    await mirror.close();
    captioner.release();

    const names = Object.keys(SCENES);
    const captions = await Promise.all(names.map(async (name) => captioner.describe(await scene(name))));
    expect(captions).toEqual(Object.values(SCENES));
    expect(await captioner.status()).toEqual({
      installed: { model: MODEL, origin: mirror.url, bytes, comparesBy: 'vocabulary' },
      partialBytes: 0,
    });

    writeFileSync(join(folder, 'notes.txt'), 'not ours');
    await captioner.remove();
    expect(readdirSync(folder)).toEqual(['notes.txt']);
    expect(await captioner.describe(await scene('owl.jpg'))).toBeUndefined();
  });

  test('installs from a local folder, and names what a wrong folder lacks', async () => {
    const { captioner } = await setUp();
    await expect(planDownload(localSource(tempFolder()))).rejects.toMatchObject(
      failure('captioner-not-found', 'config.json'),
    );
    await captioner.install(await planDownload(localSource(MODEL_FOLDER)));
    expect(await captioner.describe(await scene('room.jpg'))).toBe(SCENES['room.jpg']);
  });

  test('asks a model that takes a prompt, keeps its first sentence, and compares by embeddings', async () => {
    const { captioner, install } = await setUp();
    await install();
    expect(await captioner.cosine('a boat', 'a vessel')).toBeUndefined();
    await captioner.install(await planDownload(localSource(PROMPTED_FOLDER)));
    for (const [name, caption] of Object.entries(SCENES)) {
      expect(await captioner.describe(await scene(name))).toBe(`A${caption.slice(1)}.`);
    }
    expect(await captioner.cosine('a boat', 'a vessel')).toBeCloseTo(1);
    expect(await captioner.cosine('a boat', 'an owl')).toBeCloseTo(0);
    expect((await captioner.status()).installed.comparesBy).toBe('embeddings');
  });

  test.each([DECODER, 'tokenizer.json'])(
    'refuses a %s without the stated hash, and fetches it again',
    async (victim) => {
      const { mirror, captioner, install } = await setUp();
      Object.assign(mirror, { lists: true, fault: 'corrupt', victim });
      await expect(install()).rejects.toMatchObject(failure('captioner-wrong-hash', victim));
      expect(await captioner.installed()).toBe(false);
      Object.assign(mirror, { fault: undefined, gets: [] });
      await install();
      expect(mirror.gets[0]).toEqual({ path: victim, offset: 0 });
    },
  );

  test.each([
    [DEFAULT_MODEL, true],
    [PAPER_MODEL, false],
    [PAPER_MODEL.toLowerCase(), true],
  ])('refuses other files under the name %s (server lists their hashes: %s)', async (serves, lists) => {
    const { mirror, install } = await setUp();
    Object.assign(mirror, { serves, lists });
    await expect(install({}, serves)).rejects.toMatchObject(failure('captioner-wrong-hash'));
  });

  test('without a name, takes the paper’s model from a mirror that has no other', async () => {
    const { mirror } = await setUp();
    await expect(planFromHub(undefined, mirror.url)).rejects.toMatchObject(
      failure('captioner-not-found', DEFAULT_MODEL),
    );
    mirror.serves = PAPER_MODEL;
    expect((await planFromHub(undefined, mirror.url)).source.model).toBe(PAPER_MODEL);
  });

  test.each([true, false])('goes on after a broken connection (server knows ranges: %s)', async (ranges) => {
    const { mirror, captioner, install } = await setUp();
    Object.assign(mirror, { fault: 'cut', ranges });
    await expect(install()).rejects.toMatchObject(failure('captioner-download-failed', 'Try again'));
    expect(await captioner.installed()).toBe(false);
    Object.assign(mirror, { fault: undefined, gets: [] });
    await install();
    expect(mirror.gets.map(({ path, offset }) => [path, offset > 0])).toEqual([[DECODER, ranges]]);
    expect(await captioner.describe(await scene('owl.jpg'))).toBe(SCENES['owl.jpg']);
  });

  test('works with a server that states no sizes', async () => {
    const { mirror, captioner, plan, install } = await setUp();
    Object.assign(mirror, { lengths: false, ranges: false });
    expect((await plan()).bytes).toBeUndefined();
    await install();
    expect(await captioner.describe(await scene('owl.jpg'))).toBe(SCENES['owl.jpg']);
  });

  test('can be cancelled, and keeps what has arrived', async () => {
    const { mirror, captioner, install } = await setUp();
    mirror.fault = 'hang';
    const cancel = new AbortController();
    const onProgress = (loaded) => loaded > 500_000 && cancel.abort();
    await expect(install({ signal: cancel.signal, onProgress })).rejects.toMatchObject(failure('captioner-cancelled'));
    expect((await captioner.status()).partialBytes).toBeGreaterThan(500_000);
    expect(await captioner.installed()).toBe(false);
  });

  test('gives up on a server that stalls', async () => {
    const { mirror, captioner, plan } = await setUp();
    mirror.fault = 'hang';
    const planned = await plan();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const arrived = planned.bytes - Math.ceil(decoderBytes / 2);
    const onProgress = (loaded) => loaded === arrived && setImmediate(() => vi.advanceTimersByTime(STALL_MS));
    await expect(captioner.install(planned, { onProgress })).rejects.toThrow(/stalled/);
  });

  test('a corrupt model is not kept, and the one in use stays', async () => {
    const { mirror, captioner, install } = await setUp();
    await install();
    mirror.fault = 'corrupt';
    await expect(install({}, 'test/other')).rejects.toMatchObject(failure('captioner-unusable'));
    expect(await captioner.status()).toMatchObject({ installed: { model: MODEL }, partialBytes: 0 });
    expect(await captioner.describe(await scene('owl.jpg'))).toBe(SCENES['owl.jpg']);
    mirror.fault = undefined;
    await install({}, 'test/other');
    expect(await captioner.status()).toMatchObject({ installed: { model: 'test/other' }, partialBytes: 0 });
  });

  test('a model that rots on disk fails clearly, and one that is lost counts as none', async () => {
    const { folder, captioner, plan, install } = await setUp();
    await install();
    captioner.release();
    const decoder = join(folder, (await plan()).files.at(-1).name);
    writeFileSync(decoder, Buffer.alloc(decoderBytes, 7));
    await expect(captioner.describe(await scene('owl.jpg'))).rejects.toMatchObject(failure('captioner-failed'));
    rmSync(decoder);
    expect(await captioner.installed()).toBe(false);
  });

  test('a process that dies is reported', async () => {
    const { folder, install } = await setUp();
    await install();
    const dying = join(tempFolder(), 'dying.cjs');
    writeFileSync(dying, 'process.on("message", () => process.exit(134))');
    await expect(nodeCaptioner(folder, dying).describe(await scene('owl.jpg'))).rejects.toThrow(/code 134/);
  });

  test('a full disk is named, and the room is given back', async () => {
    const { folder, plan } = await setUp();
    const store = folderStore(folder);
    const full = Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
    const write = (name, offset, blob) =>
      blob.size > 500_000 ? Promise.reject(full) : store.write(name, offset, blob);
    const captioner = createCaptioner({ store: { ...store, write }, start: vi.fn(), cpu: 'cpu' });
    await expect(captioner.install(await plan())).rejects.toMatchObject(failure('captioner-disk-full'));
    expect(readdirSync(folder)).toEqual([]);
  });

  test('a store from a newer release is refused and left alone', async () => {
    const { folder, captioner, install } = await setUp();
    writeFileSync(join(folder, 'manifest.json'), '{"version":2}');
    for (const act of [install, captioner.remove, async () => captioner.describe(await scene('owl.jpg'))]) {
      await expect(act()).rejects.toMatchObject(failure('newer-store'));
    }
    expect(readFileSync(join(folder, 'manifest.json'), 'utf8')).toBe('{"version":2}');
  });

  test('names an unknown model, a busy server and one that is gone', async () => {
    const { mirror, plan } = await setUp();
    await expect(plan('nobody/nothing')).rejects.toMatchObject(failure('captioner-not-found', 'nobody/nothing'));
    mirror.fault = 'busy';
    await expect(plan()).rejects.toMatchObject(failure('captioner-download-failed', '503'));
    await mirror.close();
    await expect(plan()).rejects.toMatchObject(failure('captioner-download-failed', mirror.url));
  });

  test('refuses malformed names and mirrors before any request', () => {
    for (const name of ['', '../x', 'a/b/c', 'a b', 'a/b?c']) {
      expect(() => hubSource(name, 'http://127.0.0.1')).toThrow(/not a model’s name/);
    }
    for (const mirror of ['', 'mirror.test', 'http://mirror.test', 'file:///models', 'https://u:p@mirror.test']) {
      expect(() => hubSource(MODEL, mirror)).toThrow(/A mirror must be/);
    }
  });
});
