/** Time against the paper's network on the same runtime and one thread, and how sealing grows with the picture. */
import { readFile } from 'node:fs/promises';
import * as ort from 'onnxruntime-web';
import sharp from 'sharp';
import type { Pixels } from '../../../src/image/pixels.ts';
import { nodeRuntime } from '../../../src/node/runtime.ts';
import { writeAtomically } from '../../../src/node/write-file.ts';
import { examineFile } from '../../../src/pipeline/verify.ts';
import { everyNth, type Outcome, type Part, type Photo, type Row, type Setting } from '../part.ts';
import { readOriginal, readSealed, workPath } from '../photos.ts';
import { imageOf } from '../raster.ts';
import { seal } from '../signer.ts';
import { median, named, table, valuesOf } from '../tables.ts';

const MEGAPIXELS = [2, 5, 12, 20];
const REPEATS = 3;

async function timed(name: string, task: () => Promise<unknown>): Promise<Outcome> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  await task();
  const { user, system } = process.cpuUsage(used);
  const peak = process.resourceUsage().maxRSS / 1024;
  return { name, figures: { wall: performance.now() - start, processor: (user + system) / 1000, peak } };
}

/** Smaller photos are enlarged, so that every file has the full 1080 px. */
function feedFile(pixels: Pixels): Promise<Uint8Array> {
  return imageOf(pixels).resize(1080, 1080, { fit: 'inside' }).jpeg({ quality: 75 }).toBuffer();
}

/** The baseline and the checks take turns, so that a change in the machine's load falls on both. */
async function timeChecks(setting: Setting): Promise<Outcome[]> {
  const runtime = nodeRuntime();
  const checks: [string, () => Promise<unknown>][] = [];
  for (const photo of everyNth(setting, 8)) {
    const pixels = await readSealed(photo, setting);
    if (!pixels) continue;
    const [sealed, plain] = [await feedFile(pixels), await feedFile(await readOriginal(photo))];
    checks.push(
      ['verify', () => examineFile(runtime, sealed)],
      ['give up', () => examineFile(runtime, plain)],
      ['give up, quick', () => examineFile(runtime, plain, { quick: true })],
    );
  }
  const session = await ort.InferenceSession.create(await readFile(setting.baseline!), {
    executionProviders: ['wasm'],
  });
  const baseline = (side: number): Promise<unknown> => {
    const values = Float32Array.from({ length: 3 * side * side }, (_, at) => (at % 251) / 251);
    return session.run({ picture: new ort.Tensor('float32', values, [1, 3, side, side]) });
  };
  await baseline(128);
  for (const [, check] of checks) await check();

  const outcomes: Outcome[] = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    outcomes.push(await timed('baseline', () => baseline(512)));
    for (const [name, check] of checks) outcomes.push(await timed(name, check));
  }
  return outcomes;
}

/** A 4:3 JPEG tiled from a photo, so that it keeps a photo's detail at any size. */
async function makeLargeFiles(setting: Setting): Promise<Outcome[]> {
  for (const megapixels of MEGAPIXELS) {
    const width = Math.round(Math.sqrt((megapixels * 4e6) / 3));
    const input = await sharp(everyNth(setting, 1)[0].path).resize(1000, 1000).toBuffer();
    const canvas = sharp({ create: { width, height: Math.round(0.75 * width), channels: 3, background: 'white' } });
    const file = await canvas
      .composite([{ input, tile: true }])
      .jpeg({ quality: 92 })
      .toBuffer();
    await writeAtomically(workPath(setting, 'large', `${megapixels}.jpg`), file, { overwrite: true });
  }
  return [];
}

async function run({ name }: Photo, setting: Setting): Promise<Outcome[]> {
  if (name === 'checks') return timeChecks(setting);
  if (name === 'files') return makeLargeFiles(setting);
  const [task, megapixels] = name.split(' ');
  const path = workPath(setting, 'large', `${megapixels}.jpg`);
  let bytes: Uint8Array = await readFile(path);
  if (task === 'verify') return [await timed(name, () => examineFile(nodeRuntime(), bytes))];
  const outcome = await timed(name, async () => ({ bytes } = await seal(bytes)));
  await writeAtomically(path, bytes, { overwrite: true });
  return [outcome];
}

function report(rows: Row[]): string {
  const middle = (name: string, figure = 'wall'): number => median(valuesOf(named(rows, name), figure));
  const ratio = (a: string, b: string, figure: string): string => (middle(a, figure) / middle(b, figure)).toFixed(2);
  const both = (of: (figure: string) => string): string[] => ['wall', 'processor'].map(of);
  const times = ['baseline', 'verify', 'give up', 'give up, quick'].map((name) => {
    return [`${name}, ms`, ...both((figure) => middle(name, figure).toFixed(1))];
  });
  const ratios = [
    ['baseline', 'verify'],
    ['give up', 'verify'],
    ['give up, quick', 'verify'],
    ['seal 12', 'baseline'],
  ].map(([a, b]) => [`${a} / ${b}`, ...both((figure) => ratio(a, b, figure))]);
  const growth = MEGAPIXELS.map((size) => [
    size,
    ...['seal', 'verify'].flatMap((task) =>
      ['wall', 'processor', 'peak'].map((figure) => middle(`${task} ${size}`, figure).toFixed(0)),
    ),
  ]);
  const head = ['megapixels', 'seal, ms', 'processor ms', 'peak MB', 'verify, ms', 'processor ms', 'peak MB'];
  return `${table(['median', 'wall clock', 'processor'], [...times, ...ratios])}\n\n${table(head, growth)}`;
}

/** Its "photos" are its tasks, each of which gets a new process. */
const TASKS = ['checks', 'files', ...MEGAPIXELS.flatMap((size) => [`seal ${size}`, `verify ${size}`])];

export const speed: Part = {
  name: 'speed',
  needsSealed: true,
  photos: ({ baseline }) => (baseline ? TASKS.map((name) => ({ name, path: baseline, group: 'photos' })) : []),
  run,
  report,
};
