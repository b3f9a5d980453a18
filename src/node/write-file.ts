/** Writes a file whole or not at all, and never over another unless asked to. */
import { randomUUID } from 'node:crypto';
import { link, lstat, mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { MetasealError } from '../errors.ts';
import { fileError, systemCode } from './file-errors.ts';
import { systemPath } from './file-names.ts';

export interface WriteOptions {
  overwrite?: boolean;
  /** The permissions of the new file, which it has from its first byte. */
  mode?: number;
}

export async function writeAtomically(
  path: string,
  data: Uint8Array | string,
  { overwrite = false, mode = 0o666 }: WriteOptions = {},
): Promise<void> {
  const draft = systemPath(join(dirname(path), `.metaseal-${randomUUID()}.tmp`));
  try {
    // Where a file stands in the folder's place, opening the draft gives the clearer error.
    await mkdir(systemPath(dirname(path)), { recursive: true }).catch(ignore('EEXIST'));
    const file = await open(draft, 'wx', mode);
    try {
      await file.writeFile(data);
      await file.sync();
    } finally {
      await file.close();
    }
    await (overwrite ? rename(draft, systemPath(path)) : publishNew(draft, path));
  } catch (error) {
    throw fileError('write', path, error);
  } finally {
    await rm(draft, { force: true }).catch(ignore('ENOTDIR', 'EACCES', 'EROFS'));
  }
}

/** Linking fails if the name is taken, even by another process at the same instant. */
async function publishNew(draft: string | Buffer, path: string): Promise<void> {
  try {
    await link(draft, systemPath(path));
  } catch {
    // Memory cards and some network shares have no hard links.
    await refuseExisting(path);
    await rename(draft, systemPath(path));
  }
}

/** Throws if something is at `path`, so that no work is spent on a file that cannot be written. */
export async function refuseExisting(path: string): Promise<void> {
  if (!(await lstat(systemPath(path)).catch(() => undefined))) return;
  throw new MetasealError('file-exists', `${path} already exists. Choose another name, or add --force to replace it.`);
}

function ignore(...codes: string[]): (error: unknown) => void {
  return (error) => {
    if (!codes.includes(systemCode(error) ?? '')) throw error;
  };
}
