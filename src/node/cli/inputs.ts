/** Turns the command line's files, folders, addresses and piped paths into a stream of pictures. */
import { lstat, open, readdir, stat } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { MetasealError } from '../../errors.ts';
import { EXTENSIONS, sniffFormat } from '../../image/files/format.ts';
import { fileError } from '../file-errors.ts';
import { decodeName, systemPath } from '../file-names.ts';
import { fileNameIn, isWebAddress } from './download.ts';
import { readPaths } from './path-list.ts';

export const STANDARD_INPUT = '-';

/** Pictures that cannot be read are listed too: an error is better than leaving them out in silence. */
const OTHER_PICTURE_EXTENSIONS = ['.bmp', '.jxl', '.svg'];
export const PICTURE_EXTENSIONS = new Set([...Object.values(EXTENSIONS).flat(), ...OTHER_PICTURE_EXTENSIONS]);
const SNIFFED_BYTES = 64;

export interface Input {
  path: string;
  /** The path below the folder that was named, or the file's name. Outputs are named after it. */
  name: string;
  /** Why a folder could not be listed. */
  problem?: MetasealError;
}

/** In the order given, and by name within a folder. `outputFolder` is left out, lest a run read its own results. */
export async function* listInputs(paths: readonly string[], outputFolder?: string): AsyncGenerator<Input> {
  const excluded = outputFolder && resolve(outputFolder);
  for (const argument of paths) {
    for await (const path of argument === STANDARD_INPUT ? readPaths(process.stdin) : [await withRawBytes(argument)]) {
      if (isWebAddress(path)) yield { path, name: fileNameIn(path) };
      else if (await isFolder(path)) yield* listFolder(path, '', excluded);
      else yield { path, name: basename(path) };
    }
  }
}

/** Node puts U+FFFD for the bytes of an argument that are not UTF-8. The folder knows them, if only one name fits. */
async function withRawBytes(argument: string): Promise<string> {
  if (!argument.includes('\ufffd')) return argument;
  const folder = await withRawBytes(dirname(argument));
  const names = await readdir(systemPath(folder), { encoding: 'buffer' }).catch(() => []);
  const fitting = names.filter((name) => name.toString() === basename(argument));
  return fitting.length === 1 ? join(folder, decodeName(fitting[0])) : argument;
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(systemPath(await withRawBytes(path))).catch(() => undefined))?.isDirectory() ?? false;
}

/** Hidden entries are skipped, and links to folders are not followed, as they can form loops. */
export async function* listFolder(root: string, below = '', excluded?: string): AsyncGenerator<Input> {
  const folder = join(root, below);
  let entries;
  try {
    entries = await readdir(systemPath(folder), { encoding: 'buffer' });
  } catch (error) {
    return yield { path: folder, name: below, problem: fileError('read', folder, error) };
  }
  for (const entry of entries.map(decodeName).sort()) {
    const [path, name] = [join(folder, entry), join(below, entry)];
    if (entry.startsWith('.') || resolve(path) === excluded) continue;
    const kind = await lstat(systemPath(path)).catch(() => undefined);
    if (kind?.isDirectory()) yield* listFolder(root, name, excluded);
    else if ((kind?.isFile() || (await linksToFile(path))) && (await isPicture(path))) yield { path, name };
  }
}

/** A broken link counts, so that it is reported. */
async function linksToFile(path: string): Promise<boolean> {
  return (await stat(systemPath(path)).catch(() => undefined))?.isFile() ?? true;
}

async function isPicture(path: string): Promise<boolean> {
  if (PICTURE_EXTENSIONS.has(extname(path).toLowerCase())) return true;
  const file = await open(systemPath(path)).catch(() => undefined);
  try {
    return !!file && sniffFormat((await file.read(Buffer.alloc(SNIFFED_BYTES))).buffer) !== undefined;
  } finally {
    await file?.close();
  }
}
