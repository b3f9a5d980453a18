/** Keeps the captioner's files in the user's cache folder. */
import { constants, openAsBlob } from 'node:fs';
import { mkdir, open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { STORED_NAME, type ModelStore } from '../captioner/store.ts';
import { systemCode } from './file-errors.ts';
import { writeAtomically } from './write-file.ts';

/** `$METASEAL_CACHE_DIR/captioner`, or the same under the platform's cache folder. */
export function captionerFolder(): string {
  return join(process.env.METASEAL_CACHE_DIR || join(userCacheFolder(), 'metaseal'), 'captioner');
}

function userCacheFolder(): string {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  return process.env.XDG_CACHE_HOME || join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

export function folderStore(folder: string): ModelStore {
  const manifest = join(folder, 'manifest.json');
  return {
    readManifest: () => readFile(manifest, 'utf8').catch(ignoreAbsence),
    writeManifest: (json) =>
      json === undefined ? rm(manifest, { force: true }) : writeAtomically(manifest, json, { overwrite: true }),
    async sizes() {
      const sizes = new Map<string, number>();
      // Whatever else the folder holds is not ours to count or delete.
      for (const name of (await readdir(folder).catch(ignoreAbsence)) ?? []) {
        const stats = STORED_NAME.test(name) && (await stat(join(folder, name)).catch(ignoreAbsence));
        if (stats) sizes.set(name, stats.size);
      }
      return sizes;
    },
    read: (name) => openAsBlob(join(folder, name)),
    async write(name, offset, bytes) {
      await mkdir(folder, { recursive: true });
      // Writing at an offset, unlike appending, is harmless if two downloads run at once.
      const file = await open(join(folder, name), constants.O_WRONLY | constants.O_CREAT);
      try {
        const data = new Uint8Array(await bytes.arrayBuffer());
        for (let done = 0; done < data.length;) {
          done += (await file.write(data, done, data.length - done, offset + done)).bytesWritten;
        }
      } finally {
        await file.close();
      }
    },
    delete: (name) => rm(join(folder, name), { force: true }),
  };
}

export function ignoreAbsence(error: unknown): undefined {
  if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined;
  throw error;
}
