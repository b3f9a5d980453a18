/** Holds one build's library, warm, and times each call that it is sent. */
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const library = await import(pathToFileURL(process.argv[2]).href);
const sharp = createRequire(process.argv[2])('sharp');
sharp.concurrency(1);
sharp.cache(false);

process.on('message', async ({ call, file, options }) => {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const { status, bytes } = await library[call](file, options);
  const { user, system } = process.cpuUsage(used);
  process.send({ wall: performance.now() - start, processor: (user + system) / 1000, status, bytes });
});
