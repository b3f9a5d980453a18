/** The stored captioner: its files, and the versioned manifest that is written once they all work. */
import * as v from 'valibot';
import { MetasealError } from '../errors.ts';
import { SENTENCES_FOLDER } from './layout.ts';

/** What a platform supplies. File names are 32 hex digits. */
export interface ModelStore {
  readManifest(): Promise<string | undefined>;
  /** Replaces the manifest in one step, or deletes it. */
  writeManifest(json: string | undefined): Promise<void>;
  /** The size of every stored file, whole or partial, by name. */
  sizes(): Promise<Map<string, number>>;
  read(name: string): Promise<Blob>;
  /** Adds to a file at `offset`, its present end. */
  write(name: string, offset: number, bytes: Blob): Promise<void>;
  delete(name: string): Promise<void>;
}

export const STORED_NAME = /^[0-9a-f]{32}$/;

/** When this rises, `readManifest` migrates the older versions. */
export const MANIFEST_VERSION = 1;

const manifestSchema = v.object({
  version: v.literal(MANIFEST_VERSION),
  model: v.string(),
  origin: v.string(),
  files: v.array(v.object({ path: v.string(), name: v.pipe(v.string(), v.regex(STORED_NAME)), bytes: v.number() })),
  /** A sample of the encoder's output for the test card on WASM, which a GPU must reproduce. */
  reference: v.array(v.number()),
});

export type Manifest = v.InferOutput<typeof manifestSchema>;

/** The installed model, or nothing if there is none or its files have been lost. */
export async function readManifest(store: ModelStore): Promise<Manifest | undefined> {
  const stored = parseJson(await store.readManifest());
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(MANIFEST_VERSION)) }), stored)) {
    throw new MetasealError(
      'newer-store',
      'The stored captioner is from a newer release, and has been left as it is. Update metaseal.',
    );
  }
  if (!v.is(manifestSchema, stored)) return undefined;
  const sizes = await store.sizes();
  return stored.files.every(({ name, bytes }) => sizes.get(name) === bytes) ? stored : undefined;
}

/** Deletes every file that `manifest` does not name. */
export async function keepOnly(store: ModelStore, manifest: Manifest | undefined): Promise<void> {
  for (const name of (await store.sizes()).keys()) {
    if (!manifest?.files.some((file) => file.name === name)) await store.delete(name);
  }
}

/** A captioner from a folder, a mirror or an earlier release may have come without it. */
export function hasSentenceModel({ files }: { files: { path: string }[] }): boolean {
  return files.some(({ path }) => path.startsWith(SENTENCES_FOLDER));
}

/** Equal for two manifests of the same files. */
export function identityOf({ files }: Manifest): string {
  return files.map(({ name }) => name).join();
}

/** A manifest is only a cache's index, so a broken one counts as none and the next download replaces it. */
function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}
