/** The captioner as the extension and the command line use it: install, describe, remove. */
import { messageOf, MetasealError } from '../errors.ts';
import type { Pixels } from '../image/pixels.ts';
import { download, throwStorageFailure, type DownloadOptions } from './download.ts';
import { shrinkForCaption } from './picture.ts';
import { throwIfCancelled, type Plan } from './plan.ts';
import {
  hasSentenceModel,
  identityOf,
  keepOnly,
  MANIFEST_VERSION,
  readManifest,
  type Manifest,
  type ModelStore,
} from './store.ts';
import { createModelThread, type Answer, type Job, type StartThread } from './thread.ts';

export interface Platform {
  store: ModelStore;
  start: StartThread;
  cpu: 'cpu' | 'wasm';
  hasGpu?: () => Promise<boolean>;
}

export interface CaptionerStatus {
  installed?: { model: string; origin: string; bytes: number; comparesBy: 'embeddings' | 'vocabulary' };
  /** What unfinished downloads hold, for a retry to go on from. */
  partialBytes: number;
}

export interface InstallOptions extends DownloadOptions {
  /** Called when every byte is stored and the model is being tried. */
  onTest?: () => void;
}

export interface Captioner {
  /** Nothing if no captioner is installed. Rejects with a `MetasealError` if it fails. */
  describe: (pixels: Pixels) => Promise<string | undefined>;
  /** The cosine between two captions' embeddings. Nothing without the sentence model. Rejects as `describe` does. */
  cosine: (first: string, second: string) => Promise<number | undefined>;
  /** Never rejects: a captioner that cannot be read counts as installed, so that `describe` says why. */
  installed(): Promise<boolean>;
  status(): Promise<CaptionerStatus>;
  /** The model in use stays in use until the new one has arrived and captioned a test card. */
  install(plan: Plan, options?: InstallOptions): Promise<void>;
  remove(): Promise<void>;
  /** Frees the model's memory now. It is also freed after a minute without work. */
  release(): void;
  /** Frees it once the work at hand is done. */
  rest(): Promise<void>;
}

export function createCaptioner({ store, start, cpu, hasGpu }: Platform): Captioner {
  const thread = createModelThread(start);
  const current = (): Promise<Manifest | undefined> => readManifest(store).catch(throwStorageFailure);
  let gpuFailed = false;

  async function run(job: Omit<Job, 'device'>): Promise<Answer> {
    if (!gpuFailed && (await hasGpu?.())) {
      const answer = await thread.run({ ...job, device: 'webgpu' }).catch(() => undefined);
      if (answer) return answer;
      gpuFailed = true;
    }
    return thread.run({ ...job, device: cpu });
  }

  async function tryOut(manifest: Manifest, previous: Manifest | undefined, signal?: AbortSignal): Promise<Manifest> {
    try {
      const { reference = [], cosine = 1 } = await thread.run({ manifest, device: cpu }, signal);
      if (![...reference, cosine].every(Number.isFinite)) throw new Error('its output is not a number');
      return { ...manifest, reference };
    } catch (error) {
      throwIfCancelled(signal);
      // The files may be corrupt, and a retry must not go on from them.
      await keepOnly(store, previous && identityOf(previous) !== identityOf(manifest) ? previous : undefined);
      throw new MetasealError(
        'captioner-unusable',
        `${manifest.model} does not run (${messageOf((error as Error).cause ?? error)}), so it was not kept. Try again, or choose a vision-encoder-decoder or SmolVLM model converted for transformers.js.`,
      );
    }
  }

  return {
    async describe(pixels) {
      const manifest = await current();
      if (!manifest) return undefined;
      const { caption } = await run({ manifest, pixels: shrinkForCaption(pixels) });
      if (caption) return caption;
      throw new MetasealError('captioner-silent', 'The captioner wrote nothing for this picture. Try another model.');
    },
    async cosine(first, second) {
      const manifest = await current();
      if (!manifest || !hasSentenceModel(manifest)) return undefined;
      return (await run({ manifest, captions: [first, second] })).cosine;
    },
    installed: () => current().then(Boolean, () => true),
    async status() {
      const manifest = await current();
      const total = [...(await store.sizes().catch(throwStorageFailure)).values()].reduce((a, b) => a + b, 0);
      if (!manifest) return { partialBytes: total };
      const bytes = manifest.files.reduce((sum, file) => sum + file.bytes, 0);
      const comparesBy = hasSentenceModel(manifest) ? 'embeddings' : 'vocabulary';
      return {
        installed: { model: manifest.model, origin: manifest.origin, bytes, comparesBy },
        partialBytes: total - bytes,
      };
    },
    async install(plan, options = {}) {
      const previous = await current();
      try {
        const files = await download(plan, store, options);
        options.onTest?.();
        const { model, origin } = plan.source;
        const untried: Manifest = { version: MANIFEST_VERSION, model, origin, files, reference: [] };
        const manifest = await tryOut(untried, previous, options.signal);
        await store.writeManifest(JSON.stringify(manifest)).catch(throwStorageFailure);
        await keepOnly(store, manifest).catch(throwStorageFailure);
        gpuFailed = false;
      } catch (error) {
        // Give the room back: sealed pictures need it more.
        if (error instanceof MetasealError && error.code === 'captioner-disk-full') await keepOnly(store, previous);
        throw error;
      }
    },
    async remove() {
      await current();
      thread.stop();
      await store.writeManifest(undefined).catch(throwStorageFailure);
      await keepOnly(store, undefined).catch(throwStorageFailure);
    },
    release: thread.stop,
    rest: thread.rest,
  };
}
