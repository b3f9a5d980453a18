/** The flows' runtime in a browser worker: the bundled models on onnxruntime-web. */
import * as ort from 'onnxruntime-web/webgpu';
import type { Runtime } from '../../pipeline/runtime.ts';
import { createNetwork } from '../../watermark/inn/network.ts';
import { browserCodec } from '../base/codec/codec.ts';
import type { Provider } from './provider.ts';

/** The network is small: further threads cost more to start than they save. */
const MAX_THREADS = 4;

export function browserRuntime(provider: Provider): Runtime {
  ort.env.wasm.wasmPaths = new URL('/ort/', location.href).href;
  ort.env.wasm.numThreads = crossOriginIsolated ? Math.min(MAX_THREADS, navigator.hardwareConcurrency) : 1;
  ort.env.logLevel = 'error';
  return { codec: browserCodec, network: createNetwork(ort, readModel, provider) };
}

async function readModel(file: string): Promise<Uint8Array> {
  const response = await fetch(`/models/${file}`);
  return new Uint8Array(await response.arrayBuffer());
}
