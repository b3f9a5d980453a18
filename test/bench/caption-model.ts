/**
 * The processor time and memory that a captioning model takes, in Node and in Chromium. Needs `npm run build` and `ps`.
 *
 *     npx tsx test/bench/caption-model.ts MODEL_FOLDER
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { planDownload } from '../../src/captioner/plan.ts';
import { hubSource } from '../../src/captioner/source.ts';
import { IDLE_MS } from '../../src/captioner/thread.ts';
import { nodeCaptioner } from '../../src/node/captioner.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { launchExtension } from '../browser/harness/extension.ts';
import { MODEL, scenePath, startMirror } from '../captioner/mirror.ts';
import { describeMessage } from '../captioner/sealed-scenes.ts';

interface Host {
  install(): Promise<unknown>;
  describe(scene: string): Promise<string | undefined>;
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

async function measure(name: string, host: Host, modelBytes: number) {
  const base = usage().megabytes;
  const step = async (work: () => Promise<unknown>) => {
    const before = usage();
    let peak = before.megabytes;
    const sampler = setInterval(() => (peak = Math.max(peak, usage().megabytes)), 500);
    const result = await work().finally(() => clearInterval(sampler));
    const after = usage();
    return {
      'CPU s': Math.max(0, after.seconds - before.seconds),
      'peak MB': Math.round(peak - base),
      'peak / model': Number((((peak - base) * 1e6) / modelBytes).toFixed(1)),
      'MB after': Math.round(after.megabytes - base),
      words: typeof result === 'string' ? result.split(' ').length : 0,
    };
  };
  const idle = () => sleep(IDLE_MS + 15_000);
  await host.install();
  await idle();
  const first = await step(() => host.describe('owl.jpg'));
  const next = await step(() => host.describe('room.jpg'));
  console.log(`${name}, with a model of ${Math.round(modelBytes / 1e6)} MB:`);
  console.table({ 'load and caption': first, 'next caption': next, idle: await step(idle) });
}

if (process.argv.length !== 3) throw new Error('Give the folder of a model in the hub’s layout.');
const mirror = await startMirror(process.argv[2]);
const plan = await planDownload(hubSource(MODEL, mirror.url));

const store = mkdtempSync(join(tmpdir(), 'metaseal-'));
const captioner = nodeCaptioner(store, resolve('dist/caption-process.js'));
const inNode: Host = {
  install: () => captioner.install(plan),
  describe: async (scene) => captioner.describe((await nodeCodec.decode(readFileSync(scenePath(scene)))).pixels),
};
await measure('Node', inNode, plan.bytes!).finally(() => rmSync(store, { recursive: true }));

const extension = await launchExtension();
const page = await extension.open('options.html');
await page.locator('[data-captioner]').waitFor();
const send = (message: object) => page.evaluate((sent) => chrome.runtime.sendMessage(sent), message);
const inChromium: Host = {
  async install() {
    await send({ name: 'caption/download', request: { kind: 'hub', model: MODEL, mirror: mirror.url } });
    await page.locator('[data-captioner=installed]').waitFor({ timeout: 600_000 });
  },
  async describe(scene) {
    const { value, error } = await send(await describeMessage(scene));
    if (error) throw new Error(error.message);
    return value;
  },
};
await measure('Chromium', inChromium, plan.bytes!).finally(() => Promise.all([extension.close(), mirror.close()]));
