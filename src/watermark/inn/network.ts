/** The invertible network, run through onnxruntime-web. models/README.md describes it. */
import type * as Ort from 'onnxruntime-web';
import type { Plane } from '../../image/pixels.ts';

/** Newest first. The first one seals. A released model stays here for ever, so that its seals can be read. */
const MODELS = ['inn-1'];

export const MODEL_FILES: readonly string[] = [
  `${MODELS[0]}-embed.onnx`,
  ...MODELS.map((name) => `${name}-extract.onnx`),
];

export interface Network {
  name: string;
  /** The model released before this one, which verification falls back on. */
  older?: Network;
  /** Backwards: splits a picture into a cover and one level for every two by two pixels. */
  inverse(picture: Plane): Promise<{ cover: Plane; levels: Plane }>;
  /** Forwards: the picture that has this cover and reads as these levels. */
  forward(cover: Plane, levels: Plane): Promise<Plane>;
}

/** Sessions are made at first use. Runs wait for each other, because overlapping ones fail. */
export function createNetwork(
  ort: Pick<typeof Ort, 'InferenceSession' | 'Tensor'>,
  readModel: (file: string) => Promise<Uint8Array>,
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

  const networkOf = ([name, ...older]: string[]): Network => ({
    name,
    older: older.length > 0 ? networkOf(older) : undefined,
    async inverse(picture) {
      const { cover, levels } = await run(`${name}-extract.onnx`, { picture });
      return { cover, levels };
    },
    async forward(cover, levels) {
      return (await run(`${name}-embed.onnx`, { cover, levels })).picture;
    },
  });
  return networkOf(MODELS);
}
