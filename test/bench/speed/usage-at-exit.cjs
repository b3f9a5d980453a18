/** Preloaded into a command: writes what the whole process used to file descriptor 3. */
const { existsSync, readFileSync, writeSync } = process.getBuiltinModule('node:fs');
const STATUS = '/proc/self/status';

function usage() {
  const used = process.resourceUsage();
  // On Linux, maxRSS starts from the size of the process that forked this one.
  return existsSync(STATUS)
    ? { ...used, maxRSS: Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1]) }
    : used;
}

if (process.getBuiltinModule('node:worker_threads').isMainThread && !process.send) {
  process.on('exit', () => writeSync(3, JSON.stringify(usage())));
}
