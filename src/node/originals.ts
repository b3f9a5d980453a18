/** Finds a seal's original among files and folders by what their manifests name. No picture is decoded for that. */
import { open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { MetasealError, messageOf } from '../errors.ts';
import { unlessMalformed } from '../image/files/bytes.ts';
import { sniffFormat } from '../image/files/format.ts';
import { MAX_FILE_BYTES } from '../image/files/limits.ts';
import {
  publishedName,
  sealIdOf,
  sealsNamedIn,
  type Candidate,
  type OriginalFinder,
} from '../pipeline/original/candidates.ts';
import { fetchOriginal } from '../pipeline/original/fetch.ts';
import { manifestBytes, manifestRange } from '../provenance/c2pa/blocks.ts';
import type { KnownSigner } from '../trust/known-signer.ts';
import { listFolder } from './cli/inputs.ts';
import { fileError } from './file-errors.ts';
import { systemPath } from './file-names.ts';
import { readInput } from './read-file.ts';

/** A manifest without earlier ones takes a tenth of this. */
const GLANCE = 32_768;
const PARALLEL_READS = 16;
/** A long-lived program forgets what it has read past this many files. */
const MAX_REMEMBERED = 500_000;

/** A file's bytes, or the path of a file or a folder. */
export type OriginalInput = Uint8Array | ArrayBuffer | string;

type Index = Map<string, string[]>;

const remembered = new Map<string, { stamp: string; seals: string[] }>();

/** Sealing puts the manifest first, except in WebP, where it comes last and ends with the seal's own part. */
async function readSeals(path: string, size: number): Promise<string[]> {
  const file = await open(systemPath(path));
  try {
    const read = async (length: number, position = 0): Promise<Uint8Array> => {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
    };
    let head = await read(GLANCE);
    if (sniffFormat(head) === 'webp') return sealsNamedIn(await read(4 * GLANCE, Math.max(0, size - 4 * GLANCE)));
    for (;;) {
      const range = unlessMalformed(() => manifestRange(head));
      // A JPEG's manifest may go on in a segment whose header was cut off.
      const cutOff = range && range.start + range.length + 4 > head.length && head.length < size;
      if (!cutOff) return range ? sealsNamedIn(manifestBytes(head)) : [];
      const longer = await read(Math.min(size, 8 * head.length));
      if (longer.length <= head.length) return [];
      head = longer;
    }
  } finally {
    await file.close();
  }
}

/** A file that cannot be read names none. */
async function sealsIn(path: string): Promise<string[]> {
  try {
    const stats = await stat(systemPath(path));
    const stamp = `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
    const known = remembered.get(path);
    if (known?.stamp === stamp) return known.seals;
    const seals = stats.isFile() && stats.size <= MAX_FILE_BYTES ? await readSeals(path, stats.size) : [];
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(path, { stamp, seals });
    return seals;
  } catch {
    return [];
  }
}

async function indexOf(folder: string): Promise<Index> {
  const index: Index = new Map();
  const named: AsyncIterable<{ path: string; seals: string[] }> = Readable.from(listFolder(folder)).map(
    async ({ path }: { path: string }) => ({ path, seals: await sealsIn(path) }),
    { concurrency: PARALLEL_READS },
  );
  for await (const { path, seals } of named) {
    for (const seal of new Set(seals)) index.set(seal, [...(index.get(seal) ?? []), path]);
  }
  return index;
}

function candidateAt(source: string): Promise<Candidate> {
  return readInput(source).then(
    (bytes) => ({ source, bytes }),
    (error: unknown) => ({ state: 'unreadable', source, detail: messageOf(error) }),
  );
}

/** Each folder is gone through once, and not at all while it has the wanted files under their published names. */
function inFolder(folder: string): OriginalFinder {
  let index: Promise<Index> | undefined;
  return async function* ({ payload }) {
    const [id, published] = [sealIdOf(payload), join(folder, publishedName(payload))];
    if ((await sealsIn(published)).includes(id)) yield candidateAt(published);
    for (const path of (await (index ??= indexOf(folder))).get(id) ?? [])
      if (path !== published) yield candidateAt(path);
  };
}

/** A file that was given alone is tried whatever it names, so that the user learns why it will not do. */
function inFile(input: OriginalInput, alone: boolean): OriginalFinder {
  const names = (bytes: Uint8Array): string[] => unlessMalformed(() => sealsNamedIn(manifestBytes(bytes))) ?? [];
  return async function* ({ payload }) {
    const id = sealIdOf(payload);
    if (typeof input !== 'string') {
      const bytes = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
      if (alone || names(bytes).includes(id)) yield { bytes };
    } else if (alone || (await sealsIn(input)).includes(id)) yield candidateAt(input);
  };
}

async function finderFor(input: OriginalInput, alone: boolean): Promise<OriginalFinder> {
  if (input instanceof ArrayBuffer || ArrayBuffer.isView(input)) return inFile(input, alone);
  if (typeof input !== 'string') {
    throw new MetasealError('bad-usage', "An original must be a file's bytes, or the path of a file or a folder.");
  }
  const stats = await stat(systemPath(input)).catch((error: unknown) =>
    Promise.reject(fileError('read', input, error)),
  );
  return stats.isDirectory() ? inFolder(input) : inFile(input, alone);
}

/** Throws if a path leads nowhere. With `fetchFor`, those signers' hosts are asked for what the files do not have. */
export async function originalFinder(
  inputs: readonly OriginalInput[],
  fetchFor?: readonly KnownSigner[],
): Promise<OriginalFinder> {
  const finders = await Promise.all(inputs.map((input) => finderFor(input, inputs.length === 1)));
  return async function* (seal) {
    for (const find of finders) yield* find(seal);
    if (fetchFor) yield fetchOriginal(seal, fetchFor);
  };
}
