/**
 * Runs jobs on worker processes, started as they are needed. Unlike a thread, a process can be
 * stopped inside a native decoder, and when it runs out of memory it takes only one file with it.
 *
 * tinypool can fork too, but does not serve here: it pipes its workers' output into ours, which is JSON or CSV, and
 * reports every death alike, where the exit code tells a broken install from a lack of memory.
 */
import { fork, type ChildProcess } from 'node:child_process';
import { MetasealError } from '../../errors.ts';
import type { Failure } from './failure.ts';
import type { Jobs, RunJob } from './jobs.ts';

export interface WorkerRequest {
  name: keyof Jobs;
  request: Jobs[keyof Jobs]['request'];
}
export type WorkerReply = { reply: Jobs[keyof Jobs]['reply'] } | { failure: Failure };

export interface Pool {
  run: RunJob;
  /** Ends every worker. Jobs that are still waiting never start. */
  close(): void;
}

export function createPool(size: number): Pool {
  const workers = new Set<ChildProcess>();
  const idle = new Set<ChildProcess>();
  const waiting: (() => void)[] = [];
  let running = 0;
  let closed = false;

  function start(): ChildProcess {
    // glibc's default of many arenas holds on to freed pictures.
    const env = { MALLOC_ARENA_MAX: '2', ...process.env };
    const worker = fork(new URL('worker.js', import.meta.url), { env, serialization: 'advanced', stdio: 'ignore' });
    const forget = (): void => void (workers.delete(worker), idle.delete(worker));
    workers.add(worker);
    return worker.on('exit', forget).on('error', forget);
  }

  const run: RunJob = async (name, request) => {
    if (running < size && !closed) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      const [worker = start()] = idle;
      idle.delete(worker);
      const answer = await ask(worker, { name, request });
      idle.add(worker);
      if ('failure' in answer) throw new MetasealError(answer.failure.code, answer.failure.message);
      return answer.reply;
    } finally {
      const next = closed ? undefined : waiting.shift();
      if (next) next();
      else running--;
    }
  };

  function close(): void {
    closed = true;
    for (const worker of workers) worker.kill('SIGKILL');
  }
  return { run, close };
}

function ask(worker: ChildProcess, request: WorkerRequest): Promise<WorkerReply> {
  return new Promise((resolve, reject) => {
    // Node exits with 1 on an uncaught error, which a worker has only while it loads.
    const crash = (code: unknown): void => {
      const remedy =
        code === 1
          ? 'It could not load its libraries: install metaseal again.'
          : 'It may have run out of memory: try it alone, or with fewer --jobs.';
      reject(new MetasealError('worker-crashed', `The process working on this file ended. ${remedy}`));
    };
    worker.once('exit', crash).once('error', crash);
    worker.once('message', (reply: WorkerReply) => {
      worker.off('exit', crash).off('error', crash);
      resolve(reply);
    });
    worker.send(request);
  });
}
