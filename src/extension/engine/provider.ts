/** Chooses between the processor and the GPU. */
import * as v from 'valibot';

export const PROVIDERS = ['wasm', 'webgpu'] as const;
export type Provider = (typeof PROVIDERS)[number];

/** In `localStorage`, the one store that the offscreen document can read at once. */
const KEY = 'engine';
const VERSION = 1;
const Stored = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ version: v.literal(VERSION), provider: v.picklist(PROVIDERS) }),
);

interface Gpu {
  requestAdapter(): Promise<{ info?: { isFallbackAdapter?: boolean } } | null>;
}

let realGpu: Promise<boolean> | undefined;

/** A software adapter does not count: on SwiftShader a network is slower than on WASM. */
export function hasRealGpu(): Promise<boolean> {
  const asking = async (): Promise<boolean> => {
    const adapter = await (navigator as { gpu?: Gpu }).gpu?.requestAdapter().catch(() => null);
    return Boolean(adapter) && !adapter?.info?.isFallbackAdapter;
  };
  return (realGpu ??= asking());
}

/**
 * The processor, unless the user chose the GPU: a pass takes it 5 ms, and the GPU first needs a runtime of 27 MB.
 * Any other stored value, such as the first release's `auto`, is left as it is and counts as no choice.
 */
export function chosenProvider(): Provider {
  const stored = v.safeParse(Stored, localStorage.getItem(KEY));
  return stored.success ? stored.output.provider : 'wasm';
}

export function chooseProvider(provider: Provider): void {
  localStorage.setItem(KEY, JSON.stringify({ version: VERSION, provider }));
}
