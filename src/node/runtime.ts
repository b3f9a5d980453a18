/** The runtime for Node: sharp's codecs, and the network on onnxruntime-web's WASM backend. */
import { readFile } from 'node:fs/promises';
import * as ort from 'onnxruntime-web';
import type { Runtime } from '../pipeline/runtime.ts';
import { createNetwork } from '../watermark/inn/network.ts';
import { nodeCodec } from './codec.ts';
import { packagePath } from './package.ts';

let runtime: Runtime | undefined;

/** The thread's one runtime. The model is loaded on first use. */
export function nodeRuntime(): Runtime {
  // The network is small: more cores are better spent on more pictures at once.
  ort.env.wasm.numThreads ??= 1;
  runtime ??= {
    codec: nodeCodec,
    network: createNetwork(ort, (file) => readFile(packagePath('models', file)), 'wasm'),
  };
  return runtime;
}
