/** Some GPU drivers give wrong answers without an error. The GPU must read a pattern that WASM embedded. */
import type { Pixels } from '../../image/pixels.ts';
import { embed, encodePattern, extract, decodePattern } from '../../pipeline/steps.ts';
import type { Network } from '../../watermark/inn/network.ts';
import { browserRuntime } from './runtime.ts';

const SIDE = 512;
const PAYLOAD = Uint8Array.from({ length: 128 }, (_, index) => index * 37);

let proof: Promise<void> | undefined;

/** Rejects if the GPU misreads, which makes the engine start again on WASM. Runs once a worker. */
export function proveGpu(network: Network): Promise<void> {
  return (proof ??= readBack(network));
}

async function readBack(network: Network): Promise<void> {
  const { network: trusted } = await browserRuntime('wasm');
  const marked = await embed(trusted, ripples(), encodePattern(PAYLOAD), { strength: 'strong' });
  const pattern = await extract(network, marked);
  if (String(pattern && decodePattern(pattern)) !== String(PAYLOAD)) throw new Error('the GPU gave a wrong answer');
}

function ripples(): Pixels {
  const data = new Uint8ClampedArray(SIDE * SIDE * 4).fill(255);
  for (let index = 0; index < SIDE * SIDE; index++) {
    data.fill(128 + 30 * Math.sin((index % SIDE) / 23) * Math.cos(index / SIDE / 31), index * 4, index * 4 + 3);
  }
  return { width: SIDE, height: SIDE, data };
}
