/** The engine's worker. Bad input comes back with a code; anything else is a fault of the runtime. */
import { messageOf, MetasealError } from '../../errors.ts';
import type { Runtime } from '../../pipeline/runtime.ts';
import { JOBS, type JobContext, type WorkerReply, type WorkerRequest } from './jobs.ts';
import { browserRuntime } from './runtime.ts';

let runtime: Runtime | undefined;

function reply(message: WorkerReply): void {
  postMessage(message);
}

addEventListener('message', async ({ data: { name, input, provider } }: MessageEvent<WorkerRequest>) => {
  try {
    runtime ??= await browserRuntime(provider);
    const job = JOBS[name] as (input: unknown, context: JobContext) => Promise<unknown>;
    reply({ output: await job(input, { runtime, provider, onStep: (step) => reply({ step }) }) });
  } catch (error) {
    reply({ code: error instanceof MetasealError ? error.code : undefined, message: messageOf(error) });
  }
});
