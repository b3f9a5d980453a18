/** Sealed pictures, made once and shared by all test files until the sealing code changes. */
import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { cachedFolder } from '../../scripts/cached-folder.ts';
import { sourceHash } from '../../scripts/source-hash.ts';
import { packagePath } from '../../src/node/package.ts';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { sealFile, type SealOptions, type SealResult } from '../../src/pipeline/seal.ts';
import { readPhoto, type PhotoName } from './photos.ts';
import { date } from './seeded.ts';
import { privateKey } from './signer.ts';

const CACHE = packagePath('.output', 'test-cache', `sealed-${sourceHash('sealing')}`);

/**
 * By default with the key of signer.ts, the date of seeded.ts and no caption. Equal arguments share one seal, so keep
 * to the defaults where they do not matter.
 */
export async function sealOnce(picture: PhotoName | Uint8Array, options?: Partial<SealOptions>): Promise<SealResult> {
  const file = typeof picture === 'string' ? readPhoto(picture) : picture;
  const all = { privateKey, date, ...options };
  const name = createHash('sha256').update(file).update(JSON.stringify(all, withoutFunctions)).digest('hex');
  const folder = await cachedFolder(join(CACHE, name.slice(0, 16)), async (draft) =>
    writeFile(join(draft, 'result'), serialize(await sealFile(nodeRuntime(), file, all))),
  );
  const result = deserialize(await readFile(join(folder, 'result')));
  // As read, the bytes are a view into a larger buffer.
  return { ...result, bytes: Buffer.from(new Uint8Array(result.bytes).buffer) };
}

function withoutFunctions(key: string, value: unknown) {
  if (typeof value === 'function') throw new Error(`A seal that depends on ${key}() cannot be shared. Use sealFile.`);
  return value;
}
