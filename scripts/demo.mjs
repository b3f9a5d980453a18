/** `npm run demo`. Plain JavaScript, because on a fresh clone it has to install the packages first. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, args, stdio) {
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, stdout, stderr } = spawnSync(command, args, { stdio, shell, encoding: 'utf8' });
  if (status === 0) return;
  if (stdio === 'pipe') console.error(`${stdout ?? ''}${stderr ?? ''}\n"${command} ${args.join(' ')}" failed.`);
  process.exit(status ?? 1);
}

if (!existsSync('node_modules/wxt') || !existsSync('node_modules/tsx')) {
  console.log('Installing packages…');
  run('npm', ['ci', '--include=dev'], 'pipe');
}
console.log('Building the extension and the command line…');
run('npm', ['run', 'build'], 'pipe');
run(process.execPath, ['--import', 'tsx', 'scripts/demo-run.ts', ...process.argv.slice(2)], 'inherit');
