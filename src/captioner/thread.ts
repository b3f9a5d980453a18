/** Keeps the model in a worker or process of its own: started on demand, and ended when idle or broken. */
import { MetasealError } from '../errors.ts';
import type { Pixels } from '../image/pixels.ts';
import { identityOf, type Manifest } from './store.ts';

/** `cpu` is transformers.js's name in Node for the same WASM runtime. */
export type Device = 'cpu' | 'wasm' | 'webgpu';

/** With neither `pixels` to describe nor `captions` to compare, the job is the self-test. */
export interface Job {
  manifest: Manifest;
  device: Device;
  pixels?: Pixels;
  captions?: [string, string];
}

export interface Answer {
  caption?: string;
  cosine?: number;
  reference?: number[];
}

export type Reply = Answer | { error: string };

export interface Thread {
  post(job: Job): void;
  stop(): void;
}

/** Starts a thread. If it dies, the platform passes an `error` reply. */
export type StartThread = (onReply: (reply: Reply) => void) => Thread;

export interface ModelThread {
  /** Jobs run one at a time, as overlapping runs of onnxruntime fail. */
  run(job: Job, signal?: AbortSignal): Promise<Answer>;
  /** Frees the model's memory, which WASM gives back only when its thread ends. */
  stop(): void;
  /** The same, once the jobs that were asked for so far are done. */
  rest(): Promise<void>;
}

/** The cap that onnxruntime-web applies by default. */
export const MAX_THREADS = 4;
/** Long enough to check the next picture without loading again. */
export const IDLE_MS = 60_000;
/** Several times what a full-size model needs to load and answer on one slow core. */
export const JOB_LIMIT_MS = 300_000;

export function createModelThread(start: StartThread): ModelThread {
  let current: { thread: Thread; key: string } | undefined;
  let settle: ((reply: Reply) => void) | undefined;
  let idle: ReturnType<typeof setTimeout> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  function stop(error = 'it was stopped'): void {
    clearTimeout(idle);
    current?.thread.stop();
    current = undefined;
    settle?.({ error });
  }

  function threadFor({ device, manifest }: Job): Thread {
    const key = device + identityOf(manifest);
    if (current?.key === key) return current.thread;
    stop();
    const thread = start((reply) => {
      if (current?.thread !== thread) return;
      if ('error' in reply) stop(reply.error);
      else settle?.(reply);
    });
    current = { thread, key };
    return thread;
  }

  async function runNow(job: Job, signal?: AbortSignal): Promise<Answer> {
    signal?.throwIfAborted();
    clearTimeout(idle);
    const thread = threadFor(job);
    const cancel = (): void => stop();
    const limit = setTimeout(() => stop('it took too long'), JOB_LIMIT_MS);
    signal?.addEventListener('abort', cancel);
    try {
      const reply = await new Promise<Reply>((resolve) => {
        settle = resolve;
        thread.post(job);
      });
      if (!('error' in reply)) return reply;
      throw new MetasealError(
        'captioner-failed',
        `The captioner failed (${reply.error}). If it fails again, free some memory, or remove it and download it again.`,
        { cause: reply.error },
      );
    } finally {
      settle = undefined;
      clearTimeout(limit);
      signal?.removeEventListener('abort', cancel);
      idle = setTimeout(cancel, IDLE_MS);
      // In Node, waiting to go idle must not keep a finished program running.
      (idle as { unref?: () => void }).unref?.();
    }
  }

  return {
    run(job, signal) {
      const answer = queue.then(() => runNow(job, signal));
      queue = answer.catch(() => undefined);
      return answer;
    },
    stop: () => stop(),
    rest() {
      const rested = queue.then(() => stop());
      queue = rested;
      return rested;
    },
  };
}
