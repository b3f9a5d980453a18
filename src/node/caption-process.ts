/** The child process that holds the captioning model, so that its crash or its memory is not the caller's. */
import { availableParallelism } from 'node:os';
import * as ort from 'onnxruntime-web';
import { answerJobs } from '../captioner/model.ts';
import { MAX_THREADS, type Job } from '../captioner/thread.ts';
import { folderStore } from './caption-store.ts';

ort.env.wasm.numThreads = Math.min(MAX_THREADS, availableParallelism());

const answer = answerJobs(folderStore(process.argv[2]));

process.on('message', async (job: Job) => process.send?.(await answer(job)));
process.on('disconnect', () => process.exit());
