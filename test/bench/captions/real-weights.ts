/**
 * Captions real photos with SmolVLM's real weights, in Node and in Chromium, and compares them with PyTorch's captions.
 * Gives processor time and memory too. Needs `ps`, and Python with models/training/captioner/requirements.txt.
 *
 *     npm run bench:captions -- [--host node|chromium] [--recipe per-token|like-hub] PHOTO...
 *
 * In place of photos, a folder that holds the benchmark's `eval` stands for the 20 that docs/captions.md reports on.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { compareCaptions, type CosineOf } from '../../../src/captioner/agreement.ts';
import { planDownload } from '../../../src/captioner/plan.ts';
import { localSource, nodeCaptioner } from '../../../src/node/captioner.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { packCaption } from '../../../src/provenance/caption-packing.ts';
import { launchChecker } from '../../browser/harness/checker.ts';
import { describeMessage } from '../../captioner/sealed-scenes.ts';
import { reportingHalf } from './photos.ts';
import { captionsFrom, exportedModel, isRecipe, keepCaption, type Recipe } from './python.ts';

/** It has the model installed, and not loaded. */
interface Host {
  describe(path: string): Promise<string | undefined>;
  cosine: CosineOf;
  close(): unknown;
}

/** The resident megabytes and processor seconds of everything that this process has started. */
function usage() {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss=,time='], { encoding: 'utf8' });
  const rows = table
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const below = (pid: string): string[][] =>
    rows.filter((row) => row[1] === pid).flatMap((row) => [row, ...below(row[0])]);
  const mine = below(String(process.pid));
  const seconds = (time: string) => time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  return {
    megabytes: mine.reduce((sum, row) => sum + (Number(row[2]) * 1024) / 1e6, 0),
    seconds: mine.reduce((sum, row) => sum + seconds(row[3]), 0),
  };
}

async function inNode(folder: string): Promise<Host> {
  const store = mkdtempSync(join(tmpdir(), 'metaseal-'));
  const captioner = nodeCaptioner(store, resolve('dist/caption-process.js'));
  await captioner.install(await planDownload(localSource(folder)));
  captioner.release();
  // Until the trial's process has gone, its time and memory would count towards the baseline.
  await delay(2000);
  return {
    describe: async (path) => captioner.describe((await nodeCodec.decode(readFileSync(path))).pixels),
    cosine: captioner.cosine,
    close() {
      captioner.release();
      rmSync(store, { recursive: true });
    },
  };
}

async function inChromium(folder: string): Promise<Host> {
  const extension = await launchChecker();
  const page = await extension.open('options.html');
  await page.getByText('Use another model').click();
  await page.locator('input[webkitdirectory]').setInputFiles(folder);
  await page.getByRole('button', { name: 'Copy this model' }).click();
  const failure = page.locator('[data-stage=failed]');
  await page.locator('[data-captioner=installed]').or(failure).waitFor({ timeout: 600_000 });
  if (await failure.isVisible()) throw new Error(await failure.innerText());
  await page.evaluate(() => chrome.offscreen.closeDocument());
  await page.reload();
  await page.locator('[data-captioner=installed]').waitFor();
  const send = async (message: object) => {
    const { value, error } = await page.evaluate((sent) => chrome.runtime.sendMessage(sent), message);
    if (error) throw new Error(error.message);
    return value;
  };
  return {
    describe: async (path) => send(await describeMessage(path)),
    cosine: (...request) => send({ name: 'caption/compare', request }),
    close: extension.close,
  };
}

async function measure(name: string, host: Host, recipe: Recipe, photos: string[]) {
  const base = usage().megabytes;
  let peak = base;
  const sampler = setInterval(() => (peak = Math.max(peak, usage().megabytes)), 2000).unref();
  const captions: string[] = [];
  for (const path of photos) {
    const before = usage().seconds;
    captions.push((await host.describe(path)) ?? '');
    keepCaption(recipe, path, captions.at(-1)!);
    const cost = `${usage().seconds - before} s of processor time, peak ${Math.round(peak - base)} MB`;
    console.log(`${name}, ${basename(path)}: ${captions.at(-1)} (${cost})`);
  }
  clearInterval(sampler);

  let agreeing = 0;
  for (const [at, caption] of (await captionsFrom('pytorch', photos)).entries()) {
    const { agreement } = await compareCaptions({ caption, captionSource: 'model' }, captions[at], host.cosine);
    agreeing += Number(agreement === 'agree');
    console.log(`${agreement}\n  PyTorch   ${caption}\n  ${name.padEnd(10)}${captions[at]}`);
  }
  const longest = Math.max(...captions.map((caption) => packCaption(caption).length));
  console.log(`${name}: ${agreeing} of ${photos.length} agree with PyTorch. The longest packs to ${longest} bytes.`);
}

const HOSTS = { node: inNode, chromium: inChromium };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { host: { type: 'string' }, recipe: { type: 'string', default: 'per-token' } },
});
const photos = positionals.flatMap((given) =>
  existsSync(join(given, 'eval')) ? reportingHalf(given).map(({ path }) => path) : [given],
);
const hosts = Object.entries(HOSTS).filter(([name]) => name === (values.host ?? name));
if (photos.length === 0 || hosts.length === 0) throw new Error('Give some photos, and as --host node or chromium.');
if (!isRecipe(values.recipe)) throw new Error('Give as --recipe per-token or like-hub.');
const folder = await exportedModel(values.recipe);
for (const [name, start] of hosts) {
  const host = await start(folder);
  await measure(name, host, values.recipe, photos).finally(host.close);
}
