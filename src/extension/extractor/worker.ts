/** The worker that runs the extra extractor for one job. Ending it cancels the job and frees its memory. */
import * as ort from 'onnxruntime-web/webgpu';
import { messageOf } from '../../errors.ts';
import { examineWithExtractor } from '../../pipeline/extra-extractor.ts';
import { loadExtractor } from '../../watermark/hinet/extractor.ts';
import { browserCodec } from '../base/codec/codec.ts';
import type { Found, Job, Reply } from './job.ts';

/** The cap that onnxruntime-web applies by default. */
const MAX_THREADS = 4;

ort.env.wasm.wasmPaths = new URL('/ort/', location.href).href;
// One core is left for other checks.
ort.env.wasm.numThreads = crossOriginIsolated
  ? Math.max(1, Math.min(MAX_THREADS, navigator.hardwareConcurrency - 1))
  : 1;

const reply = (message: Reply): void => postMessage(message);

async function run(job: Job): Promise<Found> {
  const extractor = await loadExtractor(ort, new Uint8Array(await job.extractor.arrayBuffer()));
  if (!job.picture) return undefined;
  const { pixels } = await browserCodec.decode(new Uint8Array(await job.picture.arrayBuffer()));
  return examineWithExtractor(extractor, pixels, { onProgress: (share) => reply({ share }) });
}

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  run(data).then(
    (found) => reply({ found }),
    (error: unknown) => reply({ error: messageOf(error) }),
  );
});
