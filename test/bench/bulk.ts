/**
 * `npm run bench:bulk`: pictures a second for one worker and for two, and memory over 5,000 files.
 * Add `-- speed` or `-- memory` for one of them. It runs the built command line, start-up included, on the fixture photos.
 */
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { linkSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import sharp from 'sharp';
import { generateKeyPair, privateKeyPem, publicKeyPem, seal } from '../../src/index.ts';
import { packagePath } from '../../src/node/package.ts';
import { PHOTOS, readPhoto } from '../support/photos.ts';

const VERIFY = 'verify --no-trust-store --trust public.pem';
const MANY = 5000;
const SAMPLE_EVERY = 100;

const cwd = mkdtempSync(join(tmpdir(), 'metaseal-bulk-'));
const { privateKey, publicKey } = generateKeyPair();

/** A folder of `count` names for the given files. */
function fill(name: string, files: Uint8Array[], count: number) {
  mkdirSync(join(cwd, name));
  const path = (index: number) => join(cwd, name, `${String(index).padStart(5, '0')}.jpg`);
  for (let index = 0; index < count; index++) {
    if (index < files.length) writeFileSync(path(index), files[index]);
    else linkSync(path(index % files.length), path(index));
  }
}

/** Runs the command line, checks every status, and returns pictures a second. */
async function measure(line: string, status: string, onPicture?: (done: number, pid: number) => Promise<void>) {
  const started = performance.now();
  const child = spawn(process.execPath, [packagePath('dist/cli.js'), ...line.split(' '), '--json'], { cwd });
  let done = 0;
  for await (const record of createInterface({ input: child.stdout })) {
    assert.equal(JSON.parse(record).status, status, record);
    done += 1;
    await onPicture?.(done, child.pid!);
  }
  assert.ok(done > 0, `"${line}" printed nothing.`);
  return done / ((performance.now() - started) / 1000);
}

/** The resident memory of a process and its children, in MB. */
async function residentMemory(pid: number) {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const rows = stdout.split('\n').map((row) => row.trim().split(/\s+/).map(Number));
  return rows.filter((row) => row[0] === pid || row[1] === pid).reduce((sum, row) => sum + (row[2] * 1024) / 1e6, 0);
}

async function reportThroughput() {
  const plain = await photosAt(1080);
  fill('plain', plain, 120);
  fill('few', plain, 36);
  fill('sealed', await sealAll(plain), 600);
  console.log('| pictures a second, 1080 px JPEG | one worker | two | ratio |\n| --- | --- | --- | --- |');
  for (const [name, line, status] of [
    ['verify 600 sealed', `${VERIFY} sealed`, 'verified'],
    ['verify 120 unsealed', `${VERIFY} plain`, 'no-seal'],
    ['verify --quick 600 unsealed', `${VERIFY} --quick plain plain plain plain plain`, 'no-seal'],
    ['seal 36', 'seal few --key private.pem --out-dir out --force --no-captioner', 'sealed'],
  ]) {
    const [one, two] = [await measure(`${line} --jobs 1`, status), await measure(`${line} --jobs 2`, status)];
    console.log(`| ${name} | ${one.toFixed(1)} | ${two.toFixed(1)} | ${(two / one).toFixed(2)} |`);
  }
}

async function reportMemory() {
  fill('small', await sealAll(await photosAt(400)), MANY);
  const peaks = new Array<number>(MANY / 1000).fill(0);
  await measure(`${VERIFY} small --jobs 2`, 'verified', async (done, pid) => {
    const thousand = Math.floor(done / 1000);
    if (done % SAMPLE_EVERY === 0 && done < MANY)
      peaks[thousand] = Math.max(peaks[thousand], await residentMemory(pid));
  });
  console.log(`\nPeak memory of all three processes in each thousand of ${MANY} sealed 400 px files:`);
  console.log(`${peaks.map(Math.round).join(', ')} MB. Last over second: ${(peaks.at(-1)! / peaks[1]).toFixed(2)}.`);
}

function photosAt(width: number) {
  return Promise.all(PHOTOS.map((name) => sharp(readPhoto(name)).resize(width).jpeg({ quality: 90 }).toBuffer()));
}

async function sealAll(files: Uint8Array[]) {
  const sealed = [];
  for (const file of files)
    sealed.push(
      await sharp((await seal(file, { privateKey })).bytes)
        .jpeg({ quality: 90 })
        .toBuffer(),
    );
  return sealed;
}

try {
  writeFileSync(join(cwd, 'private.pem'), privateKeyPem(privateKey));
  writeFileSync(join(cwd, 'public.pem'), publicKeyPem(publicKey));
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}\n`);
  if (process.argv[2] !== 'memory') await reportThroughput();
  if (process.argv[2] !== 'speed') await reportMemory();
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
