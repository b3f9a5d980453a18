/** Finds a Chromium that loads unpacked extensions, or installs one. The demo and the browser tests share it. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** Branded Chrome is left out: it ignores `--load-extension`. */
const COMMANDS = ['chromium', 'chromium-browser'];
const MAC_APP = '/Applications/Chromium.app/Contents/MacOS/Chromium';

export function findCommand(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export function findChromium(): string | undefined {
  const named = process.env.METASEAL_CHROMIUM;
  if (named && !existsSync(named)) throw new Error(`METASEAL_CHROMIUM names ${named}, which does not exist.`);
  const places = [named, ...COMMANDS.map(findCommand), MAC_APP, chromium.executablePath()];
  return places.find((path) => path && existsSync(path));
}

/** Installs Debian's package where there is one, and Playwright's own build elsewhere. */
export function ensureChromium(): string {
  if (!findChromium() && existsSync('/etc/debian_version') && !existsSync('/snap')) installPackages(['chromium']);
  if (!findChromium()) run('npx', ['playwright-core', 'install', '--no-shell', 'chromium']);
  const path = findChromium();
  if (!path)
    throw new Error('No Chromium was found or could be installed. Install one, or set METASEAL_CHROMIUM to its path.');
  return path;
}

/** Installs Debian packages, if this user may do so without a password. */
export function installPackages(packages: string[]): boolean {
  if (!findCommand('apt-get')) return false;
  const aptGet = (...args: string[]): boolean =>
    process.getuid?.() === 0 ? run('apt-get', args) : run('sudo', ['--non-interactive', 'apt-get', ...args]);
  return aptGet('update', '-qq') && aptGet('install', '-y', '-qq', '--no-install-recommends', ...packages);
}

function run(command: string, args: string[]): boolean {
  console.error(`> ${command} ${args.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, args, { stdio: ['ignore', 2, 2], env, shell: process.platform === 'win32' }).status === 0;
}
