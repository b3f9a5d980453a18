/** Turns the command line's files, folders and piped paths into a stream of pictures. */
import { open, readdir, stat } from 'node:fs/promises';
import { basename, extname, join, resolve } from 'node:path';
import type { MetasealError } from '../../errors.ts';
import { EXTENSIONS, sniffFormat } from '../../image/files/format.ts';
import { fileError } from '../file-errors.ts';
import { readPaths } from './path-list.ts';

export const STANDARD_INPUT = '-';

/** Pictures that cannot be read are listed too: an error is better than leaving them out in silence. */
export const OTHER_PICTURE_EXTENSIONS = ['.heic', '.heif', '.tif', '.tiff', '.bmp', '.jxl', '.svg'];
const PICTURE_EXTENSIONS = new Set([...Object.values(EXTENSIONS).flat(), ...OTHER_PICTURE_EXTENSIONS]);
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
    for await (const path of argument === STANDARD_INPUT ? readPaths(process.stdin) : [argument]) {
      if (await isFolder(path)) yield* listFolder(path, '', excluded);
      else yield { path, name: basename(path) };
    }
  }
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

/** Hidden entries are skipped, and links to folders are not followed, as they can form loops. */
async function* listFolder(root: string, below: string, excluded: string | undefined): AsyncGenerator<Input> {
  const folder = join(root, below);
  let entries;
  try {
    entries = await readdir(folder, { withFileTypes: true });
  } catch (error) {
    return yield { path: folder, name: below, problem: fileError('read', folder, error) };
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const [path, name] = [join(folder, entry.name), join(below, entry.name)];
    if (entry.name.startsWith('.') || resolve(path) === excluded) continue;
    if (entry.isDirectory()) yield* listFolder(root, name, excluded);
    else if ((entry.isFile() || (await linksToFile(path))) && (await isPicture(path))) yield { path, name };
  }
}

/** A broken link counts, so that it is reported. */
async function linksToFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? true;
}

async function isPicture(path: string): Promise<boolean> {
  if (PICTURE_EXTENSIONS.has(extname(path).toLowerCase())) return true;
  const file = await open(path).catch(() => undefined);
  try {
    return !!file && sniffFormat((await file.read(Buffer.alloc(SNIFFED_BYTES))).buffer) !== undefined;
  } finally {
    await file?.close();
  }
}
