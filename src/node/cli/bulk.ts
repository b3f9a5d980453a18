/** Runs one job a picture on every core, and hands the outcomes back in input order with flat memory. */
import { availableParallelism } from 'node:os';
import { Readable } from 'node:stream';
import { InvalidArgumentError, type Command } from 'commander';
import { MetasealError } from '../../errors.ts';
import { failureOf, type Failure } from './failure.ts';
import { isFolder, listInputs, STANDARD_INPUT, type Input } from './inputs.ts';
import type { RunJob } from './jobs.ts';
import { createPool, type Pool } from './pool.ts';
import { startProgress } from './progress.ts';
import { stopOnSignals, stopSignal } from './terminal.ts';

/** Pictures under way for each worker, so that one slow picture leaves no core idle. */
const LOOKAHEAD = 4;

export type Outcome<Result> = { input: Input } & ({ result: Result } | { failure: Failure });

export interface Batch {
  paths: readonly string[];
  /** One file was named, which gets a fuller report and needs no workers. */
  single: boolean;
}

interface BulkTask<Result> {
  jobs: number;
  outputFolder?: string;
  work(input: Input, run: RunJob): Promise<Result>;
  /** Writes and prints one outcome, and returns its status. Never interrupted, so every file written is reported. */
  finish(outcome: Outcome<Result>): Promise<string>;
}

export function addBulkOptions(command: Command): Command {
  return command
    .argument('[paths...]', 'pictures, folders and web addresses; "-" or nothing reads their paths from standard input')
    .option('-j, --jobs <count>', 'pictures to work on at once', parseJobs, availableParallelism());
}

function parseJobs(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 9999.');
}

export async function batchOf(named: readonly string[]): Promise<Batch> {
  if (named.length === 0 && process.stdin.isTTY) throw noPictures();
  const paths = named.length > 0 ? named : [STANDARD_INPUT];
  return { paths, single: paths.length === 1 && paths[0] !== STANDARD_INPUT && !(await isFolder(paths[0])) };
}

/** Returns how many pictures ended in each status. */
export async function runBulk<Result>({ paths, single }: Batch, task: BulkTask<Result>): Promise<Map<string, number>> {
  const pool: Pool = single
    ? { run: (await import('./jobs.ts')).runJob, close: () => undefined }
    : createPool(task.jobs);
  const attempt = async (input: Input): Promise<Outcome<Result>> => {
    try {
      if (input.problem) throw input.problem;
      return { input, result: await task.work(input, pool.run) };
    } catch (error) {
      return { input, failure: failureOf(error) };
    }
  };
  const outcomes: AsyncIterable<Outcome<Result>> = Readable.from(listInputs(paths, task.outputFolder)).map(attempt, {
    concurrency: LOOKAHEAD * task.jobs,
  });
  const progress = single ? undefined : startProgress(() => count(paths, task.outputFolder));
  const tally = new Map<string, number>();
  let done = 0;
  try {
    await stopOnSignals(async () => {
      for await (const outcome of untilStopped(outcomes)) {
        progress?.hide();
        const status = await task.finish(outcome);
        tally.set(status, (tally.get(status) ?? 0) + 1);
        done += 1;
        progress?.show(done);
      }
    });
  } finally {
    progress?.hide();
    pool.close();
  }
  if (done === 0) throw noPictures();
  return tally;
}

/** Throws the reason for stopping as soon as there is one, even while the source is waiting. */
async function* untilStopped<T>(source: AsyncIterable<T>): AsyncGenerator<T> {
  const iterator = source[Symbol.asyncIterator]();
  for (;;) {
    stopSignal.throwIfAborted();
    const next = await new Promise<IteratorResult<T>>((resolve, reject) => {
      stopSignal.onabort = () => reject(stopSignal.reason);
      iterator.next().then(resolve, reject);
    });
    if (next.done) return;
    yield next.value;
  }
}

async function count(paths: readonly string[], outputFolder: string | undefined): Promise<number | undefined> {
  if (paths.includes(STANDARD_INPUT)) return undefined;
  return Readable.from(listInputs(paths, outputFolder)).reduce((total: number) => total + 1, 0);
}

function noPictures(): MetasealError {
  return new MetasealError('no-pictures', 'No pictures were found. Name a picture, or a folder that holds some.');
}
