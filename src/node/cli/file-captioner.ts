/** The captioning model, applied to files by name. */
import type { Captioner } from '../../captioner/captioner.ts';
import { nodeCaptioner } from '../captioner.ts';
import { readPicture } from './download.ts';

export type FileCaptioner = (path: string) => Promise<string | undefined>;

/** Nothing if no model is installed. Files are decoded one at a time, as the model takes them. */
export async function fileCaptioner(captioner: Captioner = nodeCaptioner()): Promise<FileCaptioner | undefined> {
  // If its state cannot be read, describing fails with the reason, which the user then gets to see.
  if (!(await captioner.installed().catch(() => true))) return undefined;
  const { nodeCodec } = await import('../codec.ts');
  let queue: Promise<unknown> = Promise.resolve();
  return (path) => {
    const caption = queue.then(async () =>
      captioner.describe((await nodeCodec.decode(await readPicture(path))).pixels),
    );
    queue = caption.catch(() => undefined);
    return caption;
  };
}
