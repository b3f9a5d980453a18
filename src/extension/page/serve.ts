/** The content script's answers. Until it is asked, it only notes where the last right-click was. */
import { handle } from '../base/messaging/protocol.ts';
import { pickClicked, pickLikeliest, rememberClick } from './pick.ts';
import { framePath, offsetOfChild, prepare, release } from './prepare-capture.ts';
import { fetchAsDataUrl, pixelsAsPng } from './read.ts';
import { describe, isFirstRun, lookUp, register } from './registry.ts';
import * as frame from './messages.ts';

export function serveFrame(): void {
  if (!isFirstRun('content')) return;
  addEventListener('contextmenu', rememberClick, { capture: true, passive: true });

  handle(frame.pickPicture, ({ key, clicked, srcUrl }) => {
    // A restarted service worker asks again, and must get the same picture.
    const shown = lookUp(key) ?? (clicked ? pickClicked(srcUrl) : undefined);
    const picked = shown ? { shown, rank: 0 } : !clicked && pickLikeliest();
    if (!picked) return null;
    register(key, picked.shown);
    return { picture: describe(key, picked.shown), rank: picked.rank };
  });
  handle(frame.prepareCapture, ({ key, scroll, uncover }) => {
    const shown = lookUp(key);
    return shown ? prepare(shown, scroll, uncover) : null;
  });
  handle(frame.releasePicture, ({ key }) => release(lookUp(key)));
  handle(
    frame.locateFrame,
    (path) => offsetOfChild(path[path.length - 1]),
    (path) => String(path.slice(0, -1)) === String(framePath()),
  );
  handle(frame.measureViewport, () => {
    const { offsetLeft = 0, offsetTop = 0, scale = 1 } = visualViewport ?? {};
    return { x: -offsetLeft * scale, y: -offsetTop * scale, zoom: scale, width: innerWidth, density: devicePixelRatio };
  });
  handle(frame.readPixels, ({ key, longSide }) => {
    const shown = lookUp(key);
    return shown ? pixelsAsPng(shown, longSide) : null;
  });
  handle(frame.fetchInPage, fetchAsDataUrl);
}
