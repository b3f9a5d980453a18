/** `npm run bench:speed`: builds the first release, and measures it beside this checkout. docs/speed.md has the results. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { join, resolve } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import sharp from 'sharp';
import { packagePath } from '../../../src/node/package.ts';
import { photoPath } from '../../support/photos.ts';
import { listPhotos } from '../photos.ts';
import { measureAudit, measureClicks } from './browser.ts';
import { prepareBuilds } from './builds.ts';
import { measurePaper, measurePeers } from './peers.ts';
import { measureLarge, measureStart } from './processes.ts';
import { report, type Sample } from './samples.ts';
import { measureWarm } from './warm.ts';

const PARTS = ['warm', 'start', 'large', 'click', 'audit'] as const;
const FIXTURES = (['coffee', 'astronaut', 'cat', 'cameraman', 'galaxies', 'rocket'] as const).map(photoPath);

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}

program
  .name('npm run bench:speed --')
  .argument('[folder]', 'photos for the warm calls, searched recursively (else the test fixtures)')
  .addOption(new Option('--parts <names...>', 'what to measure').choices(PARTS).default(PARTS))
  .option('--limit <count>', 'photos to take from the folder, evenly spread', count, 12)
  .option('--repeats <count>', 'runs of each kind of first click, and of sealing 12 megapixels', count, 3)
  .option('--feed <count>', "pictures in the audit's feed", count, 1000)
  .option('--released <folder>', 'a checkout of the first release in which `npm ci` has run (else one is made)')
  .option('--alone', 'measure this checkout only')
  .option('--python <command>', 'for the peers: a Python with models/training/peers/requirements.txt installed')
  .option('--paper <file>', "the paper's network, from models/training/export.py --paper-baseline")
  .parse();

const { parts, limit, repeats, feed, released, alone, python, paper } = program.opts();
const [folder] = program.args;
const photos = folder
  ? (await listPhotos(folder, limit)).filter(({ group }) => group === 'photos').map(({ path }) => path)
  : FIXTURES;
if (photos.length === 0) program.error(`${folder} holds no photos.`);
const work = packagePath('runs/speed');
mkdirSync(work, { recursive: true });
sharp.concurrency(1);
sharp.cache(false);

const inBrowser = parts.includes('click') || parts.includes('audit');
const builds = await prepareBuilds(work, inBrowser, alone ? undefined : { built: released && resolve(released) });
const measures = {
  warm: () => measureWarm(builds, photos),
  start: () => measureStart(builds, FIXTURES),
  large: () => measureLarge(builds, FIXTURES, repeats),
  click: () => measureClicks(builds, FIXTURES, repeats),
  audit: () => measureAudit(builds, FIXTURES, feed),
};
const samples: Sample[] = [];
for (const part of PARTS.filter((name) => parts.includes(name))) {
  console.error(`Measuring: ${part}`);
  samples.push(...(await measures[part]()));
  writeFileSync(join(work, 'samples.json'), JSON.stringify(samples));
}
if (python) samples.push(...(await measurePeers(python, FIXTURES, work)));
if (paper) samples.push(...(await measurePaper(paper)));

const machine = `${cpus().length} x ${cpus()[0].model}, Node ${process.version}, load ${loadavg()[1].toFixed(1)}`;
const text = `${machine}. ${report(samples)}\n`;
writeFileSync(join(work, 'samples.json'), JSON.stringify(samples));
writeFileSync(join(work, 'report.md'), text);
console.log(text);
