/** The worker that holds the captioning model. It has its own onnxruntime, so no check waits for it. */
import * as ort from 'onnxruntime-web/webgpu';
import { answerJobs } from '../../captioner/model.ts';
import { MAX_THREADS, type Job } from '../../captioner/thread.ts';
import { browserStore } from './store.ts';

ort.env.wasm.wasmPaths = new URL('/ort/', location.href).href;
// One core is left for the check that the user is waiting for.
ort.env.wasm.numThreads = crossOriginIsolated
  ? Math.max(1, Math.min(MAX_THREADS, navigator.hardwareConcurrency - 1))
  : 1;

const answer = answerJobs(browserStore);

addEventListener('message', async ({ data }: MessageEvent<Job>) => postMessage(await answer(data)));
