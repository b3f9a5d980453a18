/** Whole runs of the two command lines, start-up included. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { privateKeyPem, publicKeyPem } from '../../../src/index.ts';
import { KEYS } from '../../browser/harness/pictures.ts';
import type { Build } from './builds.ts';
import { feedFile, largeFile } from './pictures.ts';
import type { Sample } from './samples.ts';

const PRELOAD = fileURLToPath(new URL('usage-at-exit.cjs', import.meta.url));
const VERIFY_ROUNDS = 7;

async function inFolder(work: (cwd: string) => Promise<Sample[]>): Promise<Sample[]> {
  const cwd = mkdtempSync(join(tmpdir(), 'metaseal-speed-'));
  writeFileSync(join(cwd, 'private.pem'), privateKeyPem(KEYS.privateKey), { mode: 0o600 });
  writeFileSync(join(cwd, 'public.pem'), publicKeyPem(KEYS.publicKey));
  return work(cwd).finally(() => rmSync(cwd, { recursive: true }));
}

function command(task: string, { name, dist }: Build, cwd: string, line: string): Sample {
  const start = performance.now();
  const args = ['--require', PRELOAD, join(dist, 'cli.js'), ...line.split(' '), '--json'];
  const { status, output } = spawnSync(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const wall = performance.now() - start;
  if (status !== 0) throw new Error(`The ${name} "metaseal ${line}" failed: ${output[1]}${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(output[3]));
  const cost = { wall, processor: (userCPUTime + systemCPUTime) / 1000, peak: (maxRSS * 1024) / 1e6 };
  return { task, by: name, ...cost, status: JSON.parse(String(output[1])).status };
}

const seal = (task: string, build: Build, cwd: string) =>
  command(task, build, cwd, `seal in.jpg --key private.pem --out ${build.name}.jpg --force --no-captioner`);
const verify = (task: string, build: Build, cwd: string, file = `${build.name}.jpg`) =>
  command(task, build, cwd, `verify ${file} --no-trust-store --trust public.pem`);
const rounds = (count: number, builds: Build[]) => Array.from({ length: count }, () => builds).flat();

export function measureStart(builds: Build[], [photo]: string[]): Promise<Sample[]> {
  return inFolder(async (cwd) => {
    writeFileSync(join(cwd, 'in.jpg'), await feedFile(photo));
    for (const build of builds) {
      seal('', build, cwd);
      writeFileSync(join(cwd, `${build.name}-copy.jpg`), await feedFile(join(cwd, `${build.name}.jpg`)));
    }
    return rounds(VERIFY_ROUNDS, builds).flatMap((build) => [
      verify('one `metaseal verify`, of a copy', build, cwd, `${build.name}-copy.jpg`),
      verify('one `metaseal verify`, of the sealed file', build, cwd),
    ]);
  });
}

/** Both builds at 12 megapixels, and the current one at other sizes. */
export function measureLarge(builds: Build[], [photo]: string[], repeats: number): Promise<Sample[]> {
  return inFolder(async (cwd) => {
    const samples: Sample[] = [];
    for (const size of [2, 5, 12, 20]) {
      writeFileSync(join(cwd, 'in.jpg'), await largeFile(photo, size));
      for (const build of size === 12 ? rounds(repeats, builds) : builds.slice(-1)) {
        samples.push(seal(`seal ${size} megapixels`, build, cwd), verify(`verify ${size} megapixels`, build, cwd));
      }
    }
    return samples;
  });
}
