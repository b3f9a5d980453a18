/** Calls of the two libraries and sharp's decoding take turns, so that a change in the machine's load falls on all. */
import { fork } from 'node:child_process';
import { join } from 'node:path';
import sharp from 'sharp';
import { KEYS } from '../../browser/harness/pictures.ts';
import type { Build } from './builds.ts';
import { feedFile, screenshotOf } from './pictures.ts';
import { costOf, type Cost, type Sample } from './samples.ts';

const ROUNDS = 2;
const SEAL = {
  privateKey: KEYS.privateKey,
  caption: 'Fishing boats in the harbour, early in the day',
  credentials: false,
};

type Reply = Cost & { status?: string; bytes: Uint8Array };

export function startLibrary({ name, dist }: Build) {
  const script = new URL('library-process.mjs', import.meta.url);
  const child = fork(script, [join(dist, 'index.js')], { execArgv: [], serialization: 'advanced' });
  const ask = (call: string, file: Uint8Array, options: object) =>
    new Promise<Reply>((resolve, reject) => {
      const fail = () => reject(new Error(`The ${name} library failed in ${call}().`));
      child.once('exit', fail).once('message', (reply: Reply) => (child.off('exit', fail), resolve(reply)));
      child.send({ call, file, options });
    });
  return {
    name,
    seal: (file: Uint8Array) => ask('seal', file, SEAL),
    verify: (file: Uint8Array, quick = false) => ask('verify', file, { trust: [KEYS.publicKey], quick }),
    stop: () => child.kill(),
  };
}

export async function measureWarm(builds: Build[], photos: string[]): Promise<Sample[]> {
  const libraries = builds.map(startLibrary);
  const samples: Sample[] = [];
  const [checks, searches]: (() => Promise<Sample[]>)[][] = [[], []];
  async function timed(task: string, by: string, file: Uint8Array, work: () => Promise<Reply>): Promise<Sample[]> {
    const { wall, processor, status } = await work();
    const floor = await costOf(() => sharp(file).raw().toBuffer());
    return [
      { task, by, wall, processor, status },
      { task, by: 'sharp', wall: floor.wall, processor: floor.processor },
    ];
  }

  try {
    const files = await Promise.all(photos.map(feedFile));
    for (const library of libraries) await library.seal(files[0]);
    for (const [index, plain] of files.entries()) {
      const next = files[(index + 1) % files.length];
      for (const { name, seal, verify } of libraries) {
        let sealing: Reply;
        samples.push(...(await timed('seal, with its trials', name, plain, async () => (sealing = await seal(plain)))));
        const sealed = await feedFile(sealing!.bytes);
        const cases: [string, Uint8Array, boolean?][] = [
          ['verify a sealed copy', sealed],
          ['give up', plain],
          ['give up in quick mode', plain, true],
        ];
        for (const [task, file, quick] of cases) checks.push(() => timed(task, name, file, () => verify(file, quick)));
        // The release cannot find a seal in a screenshot.
        if (name === 'released') continue;
        for (const [task, picture] of [
          ['find a seal in a screenshot', sealed],
          ['give up on a screenshot', plain],
        ] as const) {
          const file = await screenshotOf(picture, next);
          searches.push(() => timed(task, name, file, () => verify(file)));
        }
      }
    }
    for (let round = 0; round <= ROUNDS; round++) {
      for (const check of checks) {
        const costs = await check();
        // The first round only warms up.
        if (round > 0) samples.push(...costs);
      }
    }
    for (const search of searches) samples.push(...(await search()));
    return samples;
  } finally {
    for (const { stop } of libraries) stop();
  }
}
