/** The captioner as an extension page sees it. */
import { base64 } from '@scure/base';
import { shrinkForCaption } from '../../captioner/picture.ts';
import { readManifest } from '../../captioner/store.ts';
import type { Pixels } from '../../image/pixels.ts';
import { browserCodec } from '../base/codec/codec.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { CHANGES, compareSentences, describePicture, readState, type CaptionerState } from './protocol.ts';
import { browserStore } from './store.ts';

/** Nothing if no captioner is installed. Rejects with a `MetasealError` if it fails. */
export async function describePixels(pixels: Pixels): Promise<string | undefined> {
  const { width, height, data } = shrinkForCaption(pixels);
  const picture = { width, height, data: base64.encode(new Uint8Array(data)) };
  return (await sendToOffscreen(describePicture, picture)) ?? undefined;
}

/** The same for a picture file, which is decoded only if there is a captioner. */
export async function describeFile(file: Blob): Promise<string | undefined> {
  if (!(await readManifest(browserStore))) return undefined;
  return describePixels((await browserCodec.decode(new Uint8Array(await file.arrayBuffer()))).pixels);
}

/** The cosine between two captions' embeddings. Nothing if the sentence model is not installed. */
export async function cosineOf(first: string, second: string): Promise<number | undefined> {
  return (await sendToOffscreen(compareSentences, [first, second])) ?? undefined;
}

/** The captioner's state, kept up to date. */
export function useCaptioner(): { value?: CaptionerState; error?: string } {
  return useStored(read, watch);
}

function read(): Promise<CaptionerState> {
  return sendToOffscreen(readState, null);
}

function watch(listener: () => void): () => void {
  const changes = new BroadcastChannel(CHANGES);
  changes.addEventListener('message', listener);
  return () => changes.close();
}
