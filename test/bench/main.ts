/** `npm run bench -- FOLDER`: measures the product on a folder of photos. docs/benchmarks.md has the method. */
import { rmSync, statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { InvalidArgumentError, program } from 'commander';
import { buildWorker } from './build.ts';
import type { Part, Setting } from './part.ts';
import { PARTS } from './parts/index.ts';
import { listPhotos } from './photos.ts';
import { runPart, startPool, type PartResult } from './run.ts';
import { syntheticPhotos } from './synthetic.ts';

const NAMES = PARTS.map(({ name }) => name).join(', ');

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return Number(text);
}

function existing(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })) throw new InvalidArgumentError('There is nothing at that path.');
  return resolve(path);
}

function partsNamed(list: string): Part[] {
  const names = list.split(',');
  const parts = PARTS.filter(({ name }) => names.includes(name));
  if (parts.length < new Set(names).size) throw new InvalidArgumentError(`The parts are ${NAMES}.`);
  return PARTS.filter((part) => parts.includes(part) || (part.name === 'seal' && parts.some((p) => p.needsSealed)));
}

program
  .name('npm run bench --')
  .argument('<folder>', 'photos, searched recursively; those under graphics/ are reported apart', existing)
  .option('--parts <names>', `a comma-separated choice of: ${NAMES}`, partsNamed)
  .option('--limit <count>', 'take only this many pictures, evenly spread, and no synthetic ones', count)
  .option('--workers <count>', 'processes to run at once', count, 1)
  .option('--work <folder>', 'where sealed files, results and reports go', 'runs/bench')
  .option('--keep', 'keep stored results even if the code or the model has changed since')
  .option('--views <folder>', 'for `views`: photos of the same subjects, named SUBJECT_NUMBER', existing)
  .option('--python <command>', 'for `peers`: a Python with models/training/peers/requirements.txt installed')
  .option('--substitute <folder>', 'for `paper-forgeries`: the model files of a separately trained network', existing)
  .parse();

type Options = Pick<Setting, 'work' | 'python' | 'substitute'> & {
  parts?: Part[];
  limit?: number;
  workers: number;
  keep?: boolean;
  views?: string;
};
const { parts = PARTS, limit, workers, keep = false, views, ...rest } = program.opts<Options>();
const work = resolve(rest.work);
const photos = await listPhotos(program.args[0], limit);
if (photos.filter(({ group }) => group === 'photos').length < 2)
  program.error('The benchmark needs two photos or more.');
const setting: Setting = {
  ...rest,
  work,
  photos: [...photos, ...(limit ? [] : await syntheticPhotos(work))],
  views: views ? await listPhotos(views) : [],
};

const build = await buildWorker();
process.on('exit', () => rmSync(build.file));
const pool = startPool(build, workers);
const machine = `${cpus()[0].model}, Node ${process.version}`;
const sections = [`# Benchmark\n\n${photos.length} pictures on ${machine}.`];
const results: Record<string, PartResult> = {};
for (const part of parts) {
  const { rows, builds, seconds } = (results[part.name] = await runPart(part, setting, { build, pool, keep }));
  const body =
    rows.length > 0
      ? `${await part.report(rows, setting)}\n\n${seconds.toFixed(0)} s of processor time, build ${builds.join(', ')}.`
      : 'Not run: it needs an option that `--help` names.';
  sections.push(`## ${part.name}\n\n${body}`);
  console.log(`${sections.at(-1)}\n`);
}
await pool.destroy();
await mkdir(work, { recursive: true });
await writeFile(join(work, 'report.md'), `${sections.join('\n\n')}\n`);
await writeFile(join(work, 'report.json'), JSON.stringify({ machine, results }));
console.error(`Wrote report.md and report.json in ${work}.`);
