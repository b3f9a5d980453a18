/** A worker process: runs the jobs that the pool sends, one at a time. */
import sharp from 'sharp';
import { proxiedFetch } from '../proxy.ts';
import { failureOf } from './failure.ts';
import { runJob } from './jobs.ts';
import type { WorkerReply, WorkerRequest } from './pool.ts';

// Each worker has one core, and no file is read twice.
sharp.concurrency(1);
sharp.cache(false);
globalThis.fetch = proxiedFetch;

// Ctrl-C reaches the whole process group, but the main process decides when to stop.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.exit());

process.on('message', async ({ name, request }: WorkerRequest) => {
  const answer: WorkerReply = await runJob(name, request).then(
    (reply) => ({ reply }),
    (error: unknown) => ({ failure: failureOf(error) }),
  );
  process.send?.(answer, undefined, undefined, () => undefined);
});
