/** The background. It can be stopped at any moment, so it keeps nothing in memory that matters. */
import { browser } from 'wxt/browser';
import { defineBackground } from 'wxt/utils/define-background';
import { serveGestures } from '../src/browser/check/gestures.ts';
import { keepChecks } from '../src/browser/check/keeper.ts';
import { serveFrameRelay } from '../src/browser/messaging/frames.ts';
import { serveOffscreen } from '../src/browser/messaging/offscreen.ts';
import { handle } from '../src/browser/messaging/protocol.ts';
import { serveReferrers } from '../src/browser/picking/download.ts';
import { look, lookAtPicture } from '../src/browser/picking/look.ts';
import { startTrustRefresh } from '../src/browser/trust/refresh.ts';
import { openWelcomeOnInstall } from '../src/browser/welcome/install.ts';

export default defineBackground(() => {
  serveOffscreen();
  serveFrameRelay();
  serveReferrers();
  handle(lookAtPicture, look);
  keepChecks();
  serveGestures();
  startTrustRefresh();
  openWelcomeOnInstall();
  // Where the browser can, it keeps the trust list from content scripts, which share a process with pages.
  browser.storage.local.setAccessLevel?.({ accessLevel: 'TRUSTED_CONTEXTS' }).catch(() => undefined);
});
