/** The network on onnxruntime-web, which runs the ONNX graphs as they stand, on WebGPU too. */
import type * as Ort from 'onnxruntime-web';
import type { Plane } from '../../image/pixels.ts';
import { releasedNetworks, type Network, type ReadModel } from './network.ts';

/** Sessions are made at first use. Runs wait for each other, because overlapping ones fail. */
export function ortNetwork(
  ort: Pick<typeof Ort, 'InferenceSession' | 'Tensor'>,
  readModel: ReadModel,
  provider: 'wasm' | 'webgpu',
): Network {
  const sessions = new Map<string, Ort.InferenceSession>();
  let queue: Promise<unknown> = Promise.resolve();

  async function runNow(file: string, inputs: Record<string, Plane>): Promise<Record<string, Plane>> {
    const session =
      sessions.get(file) ??
      (await ort.InferenceSession.create(await readModel(file), { executionProviders: [provider] }));
    sessions.set(file, session);
    const feeds = Object.entries(inputs).map(
      ([name, { width, height, data }]) => [name, new ort.Tensor('float32', data, [1, 1, height, width])] as const,
    );
    const outputs = Object.entries(await session.run(Object.fromEntries(feeds))).map(
      ([name, { dims, data }]) => [name, { width: dims[3], height: dims[2], data: data as Float32Array }] as const,
    );
    return Object.fromEntries(outputs);
  }

  function run(file: string, inputs: Record<string, Plane>): Promise<Record<string, Plane>> {
    const result = queue.then(() => runNow(file, inputs));
    queue = result.catch(() => undefined);
    return result;
  }

  return releasedNetworks((name) => ({
    async inverse(picture) {
      const { cover, levels } = await run(`${name}-extract.onnx`, { picture });
      return { cover, levels };
    },
    async forward(cover, levels) {
      return (await run(`${name}-embed.onnx`, { cover, levels })).picture;
    },
  }));
}
