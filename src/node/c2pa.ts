/** The C2PA library for Node, in a worker thread. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../errors.ts';
import { createC2paLibrary, type C2paLibrary } from '../provenance/c2pa/library.ts';
import { packagePath } from './package.ts';

function workerScript(): URL {
  const sandbox = JSON.stringify(pathToFileURL(packagePath('src/provenance/c2pa/sandbox.js')));
  const script = `import { parentPort } from 'node:worker_threads'; import { serve } from ${sandbox}; serve(parentPort);`;
  return new URL(`data:text/javascript,${encodeURIComponent(script)}`);
}

export const nodeC2pa: C2paLibrary = createC2paLibrary({
  start(onReply) {
    const worker = new Worker(workerScript(), { execArgv: [] });
    worker.on('message', onReply).on('error', (error) => onReply({ fault: messageOf(error) }));
    return {
      send: (request) => worker.postMessage(request),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    };
  },
  // Read at once, so that the worker has its task before the search for the seal takes this thread.
  readWasm: async () => readFileSync(createRequire(import.meta.url).resolve('@contentauth/c2pa-wasm/c2pa.wasm')),
  readList: async (name) => readFileSync(packagePath('c2pa-lists', name), 'utf8'),
});
