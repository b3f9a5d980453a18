/** Runs one part over its photos. Each result is stored as it comes, so a stopped run goes on where it was. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { Tinypool } from 'tinypool';
import { writeAtomically } from '../../src/node/write-file.ts';
import type { Build } from './build.ts';
import type { Part, Photo, Row, Setting } from './part.ts';
import { PARTS } from './parts/index.ts';
import { workPath } from './photos.ts';
import type { Done, Job } from './worker.ts';

export interface RunOptions {
  build: Build;
  /** Shared by the parts, as warming the runtime up takes seconds. */
  pool: Tinypool;
  /** Keeps stored results even if another build made them. */
  keep: boolean;
}

export interface PartResult {
  rows: Row[];
  builds: string[];
  seconds: number;
}

type Stored = Done & { build: string; path: string };

export function startPool(build: Build, workers: number): Tinypool {
  const filename = pathToFileURL(build.file).href;
  return new Tinypool({ filename, runtime: 'child_process', minThreads: workers, maxThreads: workers });
}

export async function runPart(part: Part, setting: Setting, { build, pool, keep }: RunOptions): Promise<PartResult> {
  async function resultFor(photo: Photo): Promise<Stored> {
    const file = workPath(setting, `results/${part.name}`, `${photo.name}.json`);
    const stored = existsSync(file) ? (JSON.parse(await readFile(file, 'utf8')) as Stored) : undefined;
    if (stored?.path === photo.path && (keep || stored.build === build.id)) return stored;
    const job: Job = { part: PARTS.indexOf(part), photo, setting };
    const done: Done = await pool.run(job);
    const result = { ...done, build: build.id, path: photo.path };
    await writeAtomically(file, JSON.stringify(result), { overwrite: true });
    console.error(`${part.name} ${photo.name} ${result.seconds.toFixed(1)} s`);
    return result;
  }

  const photos = part.photos(setting);
  const results: Stored[] = [];
  const queue = photos.entries();
  const lanes = Array.from({ length: pool.options.maxThreads }, async () => {
    for (const [index, photo] of queue) results[index] = await resultFor(photo);
  });
  await Promise.all(lanes);
  return {
    rows: photos.flatMap(({ name, group }, index) =>
      results[index].outcomes.map((outcome) => ({ ...outcome, photo: name, group })),
    ),
    builds: [...new Set(results.map((result) => result.build))],
    seconds: results.reduce((sum, { seconds }) => sum + seconds, 0),
  };
}
