/**
 * Chooses the bytes to check: the largest file that is the picture on screen, else the pixels
 * that the element holds, else the screen itself. A server can answer two requests with two
 * pictures, so no download is believed until the screen agrees with it.
 */
import { MetasealError } from '../../errors.ts';
import { sendSurely, sendToFrame } from '../base/messaging/frames.ts';
import type { Engine } from '../engine/engine.ts';
import type { ScreenView } from '../engine/screen-match.ts';
import { readPixels } from '../page/messages.ts';
import { checkError } from '../result/errors.ts';
import type { SourceNote, CheckRecord } from '../result/record.ts';
import { download, type Target } from './download.ts';
import { lookAtPicture, type Look } from './look.ts';
import { largerRenditions } from './renditions.ts';
import { blobOf, cutOut, hiddenShare, screenOf, type Screen } from './screen.ts';

export interface Obtained {
  file: Blob;
  method: CheckRecord['method'];
  url?: string;
  notes: SourceNote[];
}

/** An element's pixels are read at this size to be compared, and at up to the second to be checked. */
const WITNESS_SIDE = 768;
const FULL_SIDE = 4096;
/** Badges and buttons cover a few percent of a picture. Past this share, the user is looking at something else. */
const MAX_COVERED_SHARE = 0.25;
/** Under this share on screen, the user is told that the verdict covers more than they saw. */
const WHOLE_SHARE = 0.9;

export async function obtain(engine: Engine, target: Target, look: Look | null): Promise<Obtained> {
  const element = await elementPixels(target, WITNESS_SIDE);
  const screen = look && (await screenOf(look));
  const uncovered = once(async () => screen && uncover(target, screen));
  let swapped = false;
  let refusal: MetasealError | undefined;

  /** The notes that go with a file, or undefined if it is not the picture shown. */
  async function confirm(file: Blob, reference: Blob | undefined): Promise<SourceNote[] | undefined> {
    const views: ScreenView[] = [...(reference ? [{ image: reference }] : []), ...(screen ? [screen] : [])];
    const shares = await engine.run('compare', { file, views });
    if (reference && !shares.shift()) return undefined;
    if (!screen) return element ? [] : ['unconfirmed'];
    const partial = (share: number): SourceNote[] => (share < WHOLE_SHARE ? ['partial'] : []);
    if (shares[0]) return partial(shares[0]);
    const bare = await uncovered();
    if (!bare || bare.hidden > MAX_COVERED_SHARE) return undefined;
    const [share] = await engine.run('compare', { file, views: [bare.screen] });
    return share ? ['covered', ...partial(share)] : undefined;
  }

  async function firstWitnessed(url: string, reference: Blob | undefined): Promise<Obtained | undefined> {
    try {
      for await (const file of download(url, target)) {
        const notes = await confirm(file, reference).catch(keepRefusal);
        if (notes) return { file, method: methodOf(url), url, notes };
        swapped ||= url === target.picture.url && !refusal;
      }
    } catch (error) {
      keepRefusal(error);
    }
    return undefined;
  }

  function keepRefusal(error: unknown): undefined {
    if (!(error instanceof MetasealError) || error.code === 'engine-failed') throw error;
    refusal = error;
  }

  const { url, offered } = target.picture;
  if (url) {
    // With no view of the screen, the file at the address shown has to stand in for one.
    const unwitnessed = element || screen ? undefined : await firstWitnessed(url, undefined);
    const reference = element ?? unwitnessed?.file;
    for (const larger of reference || screen ? largerRenditions(url, offered) : []) {
      const found = await firstWitnessed(larger, reference);
      if (found) return { ...found, notes: ['larger', ...found.notes] };
    }
    if (element || screen) refusal = undefined;
    const found = element || screen ? await firstWitnessed(url, element) : unwitnessed;
    if (found) return found;
  }

  const pixels = element && (await elementPixels(target, FULL_SIDE));
  const notes = pixels && (await confirm(pixels, undefined).catch(keepRefusal));
  if (notes) return { file: pixels, method: 'page', url, notes: swapped ? ['swapped', ...notes] : notes };
  if (!screen) throw refusal ?? checkError('unreachable');

  const bare = await uncovered();
  if (bare && bare.hidden > MAX_COVERED_SHARE)
    return { file: await cutOut(screen), method: 'capture', url, notes: ['hidden'] };
  const reasons: SourceNote[] = [
    ...(swapped ? (['swapped'] as const) : []),
    ...(bare?.hidden ? (['covered'] as const) : []),
  ];
  return { file: await cutOut(bare?.screen ?? screen), method: 'capture', url, notes: reasons };
}

export function methodOf(url: string): CheckRecord['method'] {
  return /^(blob|data):/.test(url) ? 'page' : 'download';
}

async function elementPixels({ frame, picture }: Target, longSide: number): Promise<Blob | undefined> {
  const png = await sendToFrame(frame, readPixels, { key: picture.key, longSide }).catch(() => null);
  return png ? blobOf(png) : undefined;
}

/** Captures again with whatever the page draws over the picture hidden. */
async function uncover({ frame, picture }: Target, plain: Screen): Promise<{ screen: Screen; hidden: number } | null> {
  const look = await sendSurely(lookAtPicture, { frame, key: picture.key, scroll: false, uncover: true });
  const screen = look && (await screenOf(look));
  return screen && { screen, hidden: await hiddenShare(plain, screen) };
}

function once<Value>(compute: () => Promise<Value>): () => Promise<Value> {
  let value: Promise<Value> | undefined;
  return () => (value ??= compute());
}
