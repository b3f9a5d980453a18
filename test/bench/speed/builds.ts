/** The two builds that take turns: the first release, and this checkout. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundleForNode } from '../../../scripts/bundle.ts';
import { packagePath } from '../../../src/node/package.ts';
import { buildExtension, extensionPath } from '../../browser/harness/build.ts';
import { RELEASE } from '../../support/release.ts';

export interface Build {
  name: 'released' | 'current';
  dist: string;
  extension: string;
}

function run(cwd: string, command: string, ...args: string[]) {
  console.error(`> ${command} ${args.join(' ')}`);
  // METASEAL_OUT_DIR would send both extensions to one folder.
  execFileSync(command, args, { cwd, stdio: ['ignore', 2, 2], env: { ...process.env, METASEAL_OUT_DIR: undefined } });
}

function checkOutRelease(folder: string) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  run(packagePath(), 'git', 'archive', '--output', `${folder}.tar`, RELEASE);
  run(folder, 'tar', '-xf', `${folder}.tar`);
  run(folder, 'npm', 'ci');
}

function releasedBuild(work: string, withExtension: boolean, built?: string): Build {
  const folder = built ?? join(work, RELEASE);
  const [dist, extension] = [join(folder, 'dist'), join(folder, '.output/chrome-mv3')];
  if (!existsSync(join(dist, 'cli.js'))) {
    if (built) throw new Error(`${built} has no dist/cli.js. Run npm ci there.`);
    checkOutRelease(folder);
  }
  if (withExtension && !existsSync(join(extension, 'manifest.json'))) run(folder, 'npx', 'wxt', 'build');
  return { name: 'released', dist, extension };
}

/** `release.built` is a checkout of the release in which `npm ci` has run. Without it, one is made in `work` and kept. */
export async function prepareBuilds(
  work: string,
  withExtension: boolean,
  release?: { built?: string },
): Promise<Build[]> {
  // `work` lies inside the package, where the bundle's imports and the model files resolve.
  const current: Build = { name: 'current', dist: join(work, 'dist'), extension: extensionPath() };
  rmSync(current.dist, { recursive: true, force: true });
  await bundleForNode(current.dist);
  if (withExtension) await buildExtension('chrome');
  return release ? [releasedBuild(work, withExtension, release.built), current] : [current];
}
