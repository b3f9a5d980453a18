/** The invertible network's releases, and its two passes. models/README.md describes it. */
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

export type ReadModel = (file: string) => Promise<Uint8Array>;

/** Every release, newest first, each run by the passes that `passesOf` gives for its name. */
export function releasedNetworks(passesOf: (name: string) => Pick<Network, 'inverse' | 'forward'>): Network {
  const networkOf = ([name, ...older]: string[]): Network => ({
    name,
    older: older.length > 0 ? networkOf(older) : undefined,
    ...passesOf(name),
  });
  return networkOf(MODELS);
}
