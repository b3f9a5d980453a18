/** Reads a file that the user named, up to a limit. */
import { open, type FileHandle } from 'node:fs/promises';
import { checkFileSize, MAX_FILE_BYTES } from '../image/files/limits.ts';
import { fileError } from './file-errors.ts';
import { systemPath } from './file-names.ts';

export async function readInput(path: string, maxBytes: number = MAX_FILE_BYTES): Promise<Uint8Array> {
  let file: FileHandle | undefined;
  try {
    file = await open(systemPath(path));
    const stats = await file.stat();
    if (!stats.isFile()) return await readStream(file, maxBytes);
    checkFileSize(stats.size, maxBytes);
    return await file.readFile();
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    await file?.close();
  }
}

/** A pipe has no size to check beforehand. */
async function readStream(file: FileHandle, maxBytes: number): Promise<Uint8Array> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const part of file.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
    checkFileSize((length += part.length), maxBytes);
    parts.push(part);
  }
  return Buffer.concat(parts);
}
