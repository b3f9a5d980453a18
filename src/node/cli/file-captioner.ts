/** The captioning model, applied to files by name. */
import { createHash } from 'node:crypto';
import type { Captioner } from '../../captioner/captioner.ts';
import { MetasealError } from '../../errors.ts';
import { nodeCaptioner } from '../captioner.ts';
import { readPicture } from './download.ts';

/** The file is read again, so `sha256` makes sure that it is still the one that was checked. */
export type FileCaptioner = (path: string, sha256?: string) => Promise<string | undefined>;

/** Nothing if no model is installed. Files are decoded one at a time, as the model takes them. */
export async function fileCaptioner(captioner: Captioner = nodeCaptioner()): Promise<FileCaptioner | undefined> {
  // If its state cannot be read, describing fails with the reason, which the user then gets to see.
  if (!(await captioner.installed().catch(() => true))) return undefined;
  const { nodeCodec } = await import('../codec.ts');
  let queue: Promise<unknown> = Promise.resolve();
  return (path, sha256) => {
    const caption = queue.then(async () => {
      const bytes = await readPicture(path);
      if (sha256 && createHash('sha256').update(bytes).digest('hex') !== sha256) {
        throw new MetasealError(
          'captioner-failed',
          'The picture has changed since it was checked. Save it, and check the file.',
        );
      }
      return captioner.describe((await nodeCodec.decode(bytes)).pixels);
    });
    queue = caption.catch(() => undefined);
    return caption;
  };
}
