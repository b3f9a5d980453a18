/** From a gesture to the picture that it means. */
import { browser } from 'wxt/browser';
import type { MetasealError } from '../../errors.ts';
import { injectEverywhere, sendToFrame, type Frame } from '../base/messaging/frames.ts';
import { hasAccess } from '../base/access.ts';
import { pickPicture, type Picture } from '../page/messages.ts';
import { checkError } from '../result/errors.ts';
import type { Gesture } from './store.ts';

interface Found {
  frame: Frame;
  picture: Picture;
  /** A content script holds its element. */
  watchable?: boolean;
}

/** A frame that is busy or paused by a dialog must not hold up the others. */
const ANSWER_TIMEOUT_MS = 10_000;
/** A right-click asks one frame alone, which may be busy with a very large picture. */
const CLICK_TIMEOUT_MS = 60_000;

export async function findPicture(key: string, tabId: number, gesture: Gesture): Promise<Found> {
  const { clicked, frameId = 0, srcUrl, pageUrl } = gesture;
  const frames = clicked ? [{ tabId, frameId }] : await injectEverywhere(tabId, '/content-script.js').catch(() => []);
  const answers = await Promise.all(
    frames.map(async (frame) => {
      const timeout = new Promise<undefined>((resolve) =>
        setTimeout(resolve, clicked ? CLICK_TIMEOUT_MS : ANSWER_TIMEOUT_MS),
      );
      const picked = await Promise.race([sendToFrame(frame, pickPicture, { key, clicked, srcUrl }), timeout]).catch(
        () => undefined,
      );
      return picked && { frame, watchable: true, ...picked };
    }),
  );
  const [best] = answers.flatMap((answer) => answer ?? []).sort((a, b) => b.rank - a.rank);
  if (best) return best;
  const answered = answers.includes(null);
  // The browser names the picture even where no content script can find it.
  if (srcUrl && (answered || (await mayDownload(srcUrl)))) {
    return {
      frame: { tabId, frameId },
      picture: { key, url: srcUrl, offered: [], origin: URL.parse(pageUrl)?.origin ?? '', loaded: true },
    };
  }
  throw answered ? checkError('no_picture') : await accessError(pageUrl);
}

export async function accessError(pageUrl: string): Promise<MetasealError> {
  if (pageUrl.startsWith('file:')) return checkError('file_access');
  const isStore = /^https:\/\/(chromewebstore\.google\.com|addons\.mozilla\.org)\//.test(pageUrl);
  // The browser keeps a tab's address from an extension that has no access to it.
  const mayBeSite = /^(https?:|$)/.test(pageUrl) && !isStore;
  return checkError(mayBeSite && !(await hasAccess()) ? 'access_withheld' : 'protected_page');
}

async function mayDownload(url: string): Promise<boolean> {
  if (url.startsWith('data:')) return true;
  return /^https?:/.test(url) && browser.permissions.contains({ origins: [`${new URL(url).origin}/*`] });
}
