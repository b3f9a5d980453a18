/** Preloaded into a command: writes what the whole process used to file descriptor 3. */
if (process.getBuiltinModule('node:worker_threads').isMainThread && !process.send) {
  const { writeSync } = process.getBuiltinModule('node:fs');
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
}
