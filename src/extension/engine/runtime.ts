/** The flows' runtime in a browser worker: the bundled models on our own kernels, or on WebGPU. */
import type { Runtime } from '../../pipeline/runtime.ts';
import type { Network } from '../../watermark/inn/network.ts';
import { ortNetwork } from '../../watermark/inn/ort-network.ts';
import { simdNetwork } from '../../watermark/inn/simd-network.ts';
import { browserCodec } from '../base/codec/codec.ts';
import { browserC2pa } from './c2pa.ts';
import type { Provider } from './provider.ts';

export async function browserRuntime(provider: Provider): Promise<Runtime> {
  return {
    codec: browserCodec,
    c2pa: browserC2pa,
    network: provider === 'webgpu' ? await gpuNetwork() : simdNetwork(readModel),
  };
}

/** Only the GPU needs onnxruntime, which is 27 MB. */
async function gpuNetwork(): Promise<Network> {
  const ort = await import('onnxruntime-web/webgpu');
  ort.env.wasm.wasmPaths = new URL('/ort/', location.href).href;
  ort.env.wasm.numThreads = 1;
  ort.env.logLevel = 'error';
  return ortNetwork(ort, readModel, 'webgpu');
}

async function readModel(file: string): Promise<Uint8Array> {
  const response = await fetch(`/models/${file}`);
  return new Uint8Array(await response.arrayBuffer());
}
