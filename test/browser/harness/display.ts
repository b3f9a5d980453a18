/** A virtual X display with a real pointer and keyboard. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { findCommand, installPackages } from '../../../scripts/chromium.ts';

/** Installs Xvfb and xdotool if it has to and can. */
export function ensureVirtualDisplay() {
  const isThere = () => Boolean(findCommand('Xvfb') && findCommand('xdotool'));
  return isThere() || (installPackages(['xvfb', 'xdotool']) && isThere());
}

export async function startDisplay() {
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x1000x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const name = `:${String(await once(server.stdout, 'data')).trim()}`;
  const xdotool = (command: string) =>
    execFileSync('xdotool', command.split(' '), { env: { ...process.env, DISPLAY: name }, encoding: 'utf8' });
  return { name, xdotool, close: () => server.kill() };
}
