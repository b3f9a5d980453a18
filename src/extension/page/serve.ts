/** The content script's answers. Until it is asked, it only takes note of right-clicks. */
import { handle } from '../base/messaging/protocol.ts';
import { signalMenu } from './menu-signal.ts';
import { pickClicked, pickLikeliest, rememberClick } from './pick.ts';
import { fetchAsDataUrl, pixelsAsPng } from './read.ts';
import { describe, isFirstRun, lookUp, register } from './registry.ts';
import { watch } from './watch.ts';
import * as frame from './messages.ts';

export function serveFrame(): void {
  if (!isFirstRun('content')) return;
  addEventListener('contextmenu', rememberClick, { capture: true, passive: true });
  addEventListener('contextmenu', signalMenu, { capture: true, passive: true });

  handle(frame.pickPicture, ({ key, clicked, srcUrl }) => {
    // A restarted service worker asks again, and must get the same picture.
    const shown = lookUp(key) ?? (clicked ? pickClicked(srcUrl) : undefined);
    const picked = shown ? { shown, rank: 0 } : !clicked && pickLikeliest();
    if (!picked) return null;
    register(key, picked.shown);
    return { picture: describe(key, picked.shown), rank: picked.rank };
  });
  handle(frame.watchPicture, ({ key, check }) => watch(key, check));
  handle(frame.readPixels, ({ key, longSide }) => {
    const shown = lookUp(key);
    return shown ? pixelsAsPng(shown, longSide) : null;
  });
  handle(frame.fetchInPage, ({ url, credentials }) => fetchAsDataUrl(url, credentials));
}
