/** Chooses between WebGPU and WASM. */
import * as v from 'valibot';

export type Provider = 'wasm' | 'webgpu';

export const PREFERENCES = ['auto', 'wasm', 'webgpu'] as const;
export type Preference = (typeof PREFERENCES)[number];

/** In `localStorage`, the one store that the offscreen document can read at once. */
const KEY = 'engine';
const VERSION = 1;
const Stored = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ version: v.literal(VERSION), provider: v.picklist(PREFERENCES) }),
);

interface Gpu {
  requestAdapter(): Promise<{ info?: { isFallbackAdapter?: boolean } } | null>;
}

let realGpu: Promise<boolean> | undefined;

/** A software adapter does not count: on SwiftShader the network is slower than on WASM. */
export function hasRealGpu(): Promise<boolean> {
  const asking = async (): Promise<boolean> => {
    const adapter = await (navigator as { gpu?: Gpu }).gpu?.requestAdapter().catch(() => null);
    return Boolean(adapter) && !adapter?.info?.isFallbackAdapter;
  };
  return (realGpu ??= asking());
}

/** A value from a newer release is left as it is, and counts as `auto`. */
export function readPreference(): Preference {
  const stored = v.safeParse(Stored, localStorage.getItem(KEY));
  return stored.success ? stored.output.provider : 'auto';
}

export function writePreference(provider: Preference): void {
  localStorage.setItem(KEY, JSON.stringify({ version: VERSION, provider }));
}

export async function chooseProvider(): Promise<Provider> {
  const preference = readPreference();
  if (preference !== 'auto') return preference;
  return (await hasRealGpu()) ? 'webgpu' : 'wasm';
}
