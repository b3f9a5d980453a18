/** One job of the extra extractor, in a worker of its own. */
import type { Revealed } from '../../pipeline/extra-extractor.ts';

/** Without a picture, the extractor is only tried. */
export interface Job {
  extractor: Blob;
  picture?: Blob;
}

export type Found = Revealed | undefined;
export type Reply = { share: number } | { found: Found } | { error: string };

export function runJob(job: Job, signal?: AbortSignal, onProgress?: (share: number) => void): Promise<Found> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Found>((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => reject(signal.reason));
    worker.addEventListener('error', ({ message }) => reject(new Error(message || 'The extractor crashed.')));
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      if ('share' in data) onProgress?.(data.share);
      else if ('error' in data) reject(new Error(data.error));
      else resolve(data.found);
    });
    worker.postMessage(job);
  }).finally(() => worker.terminate());
}
