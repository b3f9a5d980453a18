/**
 * Gets the bytes to check: the file that the page shows, else the pixels that its element holds, else the screen
 * itself. A server can answer two requests with two pictures, so no download is believed until the screen agrees.
 */
import { MetasealError } from '../../errors.ts';
import { sendToFrame } from '../base/messaging/frames.ts';
import type { Engine } from '../engine/engine.ts';
import { readPixels } from '../page/messages.ts';
import { checkError } from '../result/errors.ts';
import type { SourceNote, CheckRecord } from '../result/record.ts';
import { download, type Target } from './download.ts';
import type { Look } from './look.ts';
import { largerRenditions } from './renditions.ts';
import { blobOf, screenOf } from './screen.ts';
import { sight, viewsOf } from './views.ts';

export interface Obtained {
  file: Blob;
  method: CheckRecord['method'];
  url?: string;
  notes: SourceNote[];
}

/** What a check may be about. `examineBest` chooses. */
export interface Candidates {
  shown: Obtained;
  /** A larger rendition that agrees with the one shown. */
  larger?: Obtained;
  /** The screen as it stands, where the page hides nearly all of the picture. */
  cover?: Obtained;
}

/** An element's pixels are read at this size to be compared, and at up to the second to be checked. */
const COMPARED_SIDE = 768;
const FULL_SIDE = 4096;
/** An audit's first glance is never green: what it finds is compared again, in full, on screen. */
const GLANCED_SIDE = 256;

type Confirm = (file: Blob) => Promise<SourceNote[] | undefined>;

export async function obtain(engine: Engine, target: Target, look: Look | null): Promise<Candidates> {
  const { url, offered } = target.picture;
  const element = await elementPixels(target, target.audit && !look ? GLANCED_SIDE : COMPARED_SIDE);
  const views = look && viewsOf(engine, target, await screenOf(look));
  let swapped = false;
  let refusal: MetasealError | undefined;

  function keepRefusal(error: unknown): undefined {
    if (!(error instanceof MetasealError) || error.code === 'engine-failed') throw error;
    refusal = error;
  }

  async function firstConfirmed(address: string, confirm: Confirm): Promise<Obtained | undefined> {
    try {
      for await (const file of download(address, target)) {
        const notes = await confirm(file).catch(keepRefusal);
        if (notes) return { file, method: methodOf(address), url: address, notes };
      }
    } catch (error) {
      keepRefusal(error);
    }
    return undefined;
  }

  const onScreen: Confirm = async (file) => {
    if (views) return views.compare(file);
    // Decoding it tells a picture from a page that asks the user to log in.
    if (!element) await engine.run('compare', { file, views: [] });
    return ['unconfirmed'];
  };
  const asShown: Confirm = async (file) => {
    const notes = !element || (await sight(engine, file, { image: element })) ? await onScreen(file) : undefined;
    swapped = !notes;
    return notes;
  };

  async function fromElement(): Promise<Obtained | undefined> {
    const file = element && (await elementPixels(target, FULL_SIDE));
    const notes = file && (await onScreen(file).catch(keepRefusal));
    // With a `blob:` or `data:` address, these pixels would pass for the file itself.
    const address = url && methodOf(url) === 'download' ? url : undefined;
    return notes && { file, method: 'page', url: address, notes: swapped ? ['swapped', ...notes] : notes };
  }

  async function fromScreen(): Promise<Obtained> {
    const captured = await views?.capture();
    if (!captured) throw refusal ?? checkError('unreachable');
    return { ...captured, method: 'capture', url, notes: swapped ? ['swapped', ...captured.notes] : captured.notes };
  }

  const shown = (url && (await firstConfirmed(url, asShown))) || (await fromElement()) || (await fromScreen());
  const cover = await views?.cover();
  const asLarger: Confirm = async (file) => {
    if (shown.method !== 'capture') return (await sight(engine, file, { image: shown.file })) ? shown.notes : undefined;
    // A capture may hold only a part of the picture, so only the layout tells where the file lies in it.
    const notes = await onScreen(file);
    return notes?.includes('unconfirmed') ? undefined : notes;
  };
  let larger: Obtained | undefined;
  for (const address of url ? largerRenditions(url, offered) : []) larger ??= await firstConfirmed(address, asLarger);
  return {
    shown,
    larger: larger && { ...larger, notes: ['larger', ...larger.notes] },
    cover: cover && { file: cover, method: 'capture', url, notes: ['hidden'] },
  };
}

function methodOf(url: string): CheckRecord['method'] {
  return /^(blob|data):/.test(url) ? 'page' : 'download';
}

async function elementPixels({ frame, picture }: Target, longSide: number): Promise<Blob | undefined> {
  const png = await sendToFrame(frame, readPixels, { key: picture.key, longSide }).catch(() => null);
  return png ? blobOf(png) : undefined;
}
