/** The runtime for Node: sharp's codecs, and the network on WebAssembly. */
import { readFile } from 'node:fs/promises';
import type { Runtime } from '../pipeline/runtime.ts';
import { simdNetwork } from '../watermark/inn/simd-network.ts';
import { nodeC2pa } from './c2pa.ts';
import { nodeCodec } from './codec.ts';
import { packagePath } from './package.ts';

let runtime: Runtime | undefined;

/** The thread's one runtime. The model is loaded on first use. */
export function nodeRuntime(): Runtime {
  runtime ??= {
    codec: nodeCodec,
    c2pa: nodeC2pa,
    network: simdNetwork((file) => readFile(packagePath('models', file))),
  };
  return runtime;
}
