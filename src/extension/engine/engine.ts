/**
 * Runs jobs one at a time in a worker that can be thrown away. onnxruntime never recovers from a
 * failed start or a lost GPU, so after any fault the job runs again in a new worker, on WASM.
 */
import { messageOf, MetasealError } from '../../errors.ts';
import type { VerifyStep } from '../../pipeline/verify.ts';
import { hostValidators, type ValidatorPorts } from './c2pa-host.ts';
import type { JobInput, JobName, JobOutput, WorkerReply, WorkerRequest } from './jobs.ts';
import { chosenProvider, type Provider } from './provider.ts';

/** A worker silent for this long has hung. Sealing the largest picture allowed is the slowest job. */
const HUNG_AFTER_MS = {
  warmUp: 120_000,
  examine: 120_000,
  compare: 120_000,
  original: 300_000,
  publishable: 120_000,
  seal: 600_000,
} satisfies Record<JobName, number>;
/** An idle worker holds some tens of megabytes, and takes a moment to start again. */
const IDLE_AFTER_MS = 300_000;

type OnStep = (step: VerifyStep) => void;

export interface Engine {
  run<Name extends JobName>(name: Name, input: JobInput<Name>, onStep?: OnStep): Promise<JobOutput<Name>>;
  /** Starts the worker, unless it runs or has jobs waiting. */
  warmUp(): void;
  /** Frees the worker's memory. The next job starts a new one. */
  stop(): void;
}

export function createEngine(): Engine {
  let worker: Worker | undefined;
  let provider: Provider | undefined;
  let gpuFailed = false;
  let queue: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  let idleTimer: ReturnType<typeof setTimeout> | undefined;

  function stop(): void {
    worker?.dispatchEvent(new Event('stopped'));
    worker?.terminate();
    worker = undefined;
  }

  async function attempt(name: JobName, input: unknown, onStep?: OnStep): Promise<unknown> {
    const wanted = gpuFailed ? 'wasm' : chosenProvider();
    if (wanted !== provider) stop();
    provider = wanted;
    worker ??= startWorker();
    try {
      return await ask(worker, { name, input, provider }, onStep);
    } catch (error) {
      if (!(error instanceof MetasealError)) stop();
      throw error;
    }
  }

  async function runNow(name: JobName, input: unknown, onStep?: OnStep): Promise<unknown> {
    clearTimeout(idleTimer);
    try {
      return await attempt(name, input, onStep).catch((error: unknown) => {
        if (error instanceof MetasealError) throw error;
        console.warn(`The ${provider} worker failed, and is replaced:`, error);
        gpuFailed ||= provider === 'webgpu';
        return attempt(name, input, onStep);
      });
    } catch (error) {
      if (error instanceof MetasealError) throw error;
      const message = `The network could not run (${messageOf(error)}). Close other tabs to free memory, and try again.`;
      throw new MetasealError('engine-failed', message, { cause: error });
    } finally {
      idleTimer = setTimeout(stop, IDLE_AFTER_MS);
    }
  }

  function run<Name extends JobName>(name: Name, input: JobInput<Name>, onStep?: OnStep): Promise<JobOutput<Name>> {
    waiting++;
    const result = queue.then(() => runNow(name, input, onStep)).finally(() => waiting--);
    queue = result.catch(() => undefined);
    return result as Promise<JobOutput<Name>>;
  }

  function warmUp(): void {
    if (!worker && waiting === 0) run('warmUp', null).catch(console.warn);
  }

  return { run, warmUp, stop };
}

function startWorker(): Worker {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  hostValidators(worker);
  return worker;
}

function ask(worker: Worker, request: WorkerRequest, onStep?: OnStep): Promise<unknown> {
  const done = new AbortController();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('it stopped answering')), HUNG_AFTER_MS[request.name]);
    done.signal.addEventListener('abort', () => clearTimeout(timer));
    const onReply = ({ data }: MessageEvent<WorkerReply | ValidatorPorts>): void => {
      if ('tasks' in data) return;
      if ('step' in data) onStep?.(data.step);
      else if ('output' in data) resolve(data.output);
      else reject(data.code ? new MetasealError(data.code, data.message) : new Error(data.message));
    };
    worker.addEventListener('message', onReply, done);
    worker.addEventListener('error', (event) => reject(new Error(event.message || 'its worker crashed')), done);
    worker.addEventListener('stopped', () => reject(new MetasealError('stopped', 'The job was stopped.')), done);
    worker.postMessage(request);
  }).finally(() => done.abort());
}
