/** A photo on the sealing page, and the steps from the dropped file to the saved one. */
import { zipSync } from 'fflate';
import { messageOf } from '../../errors.ts';
import { EXTENSIONS, MIME_TYPES } from '../../image/files/format.ts';
import type { SealOptions, SealResult } from '../../pipeline/seal.ts';
import { t } from '../base/ui/i18n.ts';
import { download } from '../base/ui/save-file.ts';
import { describeFile } from '../captioner/client.ts';
import type { Engine } from '../engine/engine.ts';

/** The bytes are held as a file, which the browser can move to disk. */
export type Sealed = Omit<SealResult, 'bytes'> & { file: File };

export interface Photo {
  id: string;
  file: File;
  /** Its own caption. If empty, the one for all photos applies. */
  caption: string;
  sealing?: boolean;
  sealed?: Sealed;
  saved?: boolean;
  error?: string;
}

export async function sealPhoto(
  engine: Engine,
  file: File,
  options: Omit<SealOptions, 'describe'>,
  signal: AbortSignal,
): Promise<Sealed> {
  const warnings: SealResult['warnings'] = [];
  const describe = (): Promise<string | undefined> =>
    describeFile(file).catch((error: unknown) => {
      warnings.push({ code: 'captioner-failed', message: t('seal_captioner_failed', { reason: messageOf(error) }) });
      return undefined;
    });
  const modelCaption = options.caption === undefined ? await describe() : undefined;
  signal.throwIfAborted();
  const { bytes, ...result } = await engine.run('seal', { file, options, modelCaption });
  const name = `${file.name.replace(/\.[^.]*$/, '')}-sealed${EXTENSIONS[result.format][0]}`;
  return {
    ...result,
    warnings: [...warnings, ...result.warnings],
    file: new File([bytes as BlobPart], name, { type: MIME_TYPES[result.format] }),
  };
}

/** One archive, since browsers hold back a burst of downloads. Photos with the same name are numbered. */
export async function saveArchive(files: File[]): Promise<void> {
  const entries: Record<string, Uint8Array> = {};
  const taken = new Set<string>();
  for (const file of files) {
    let name = file.name;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = file.name.replace(/\.[^.]*$/, `-${copy}$&`);
    taken.add(name.toLowerCase());
    entries[name] = new Uint8Array(await file.arrayBuffer());
  }
  download('sealed-photos.zip', new Blob([zipSync(entries, { level: 0 }) as BlobPart], { type: 'application/zip' }));
}
