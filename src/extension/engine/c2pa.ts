/** The C2PA library in the browser: a worker of its own, started by the engine's. */
import { createC2paLibrary, type C2paLibrary, type Reply } from '../../provenance/c2pa/library.ts';

export const browserC2pa: C2paLibrary = createC2paLibrary({
  start(onReply) {
    const worker = new Worker(new URL('./c2pa-worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => onReply(data));
    worker.addEventListener('error', (event) => {
      // Left alone, it would pass on to the engine's worker and end the whole check.
      event.preventDefault();
      onReply({ fault: event.message || 'its worker crashed' });
    });
    return { send: (request) => worker.postMessage(request), stop: () => worker.terminate() };
  },
  readWasm: async () => new Uint8Array(await (await fetch('/c2pa/c2pa_bg.wasm')).arrayBuffer()),
  readList: async (name) => (await fetch(`/c2pa-lists/${name}`)).text(),
});
