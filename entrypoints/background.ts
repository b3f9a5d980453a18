/** The background. It can be stopped at any moment, so it keeps nothing in memory that matters. */
import { browser } from 'wxt/browser';
import { defineBackground } from 'wxt/utils/define-background';
import { serveFrameRelay } from '../src/extension/base/messaging/frames.ts';
import { serveOffscreen } from '../src/extension/base/messaging/offscreen.ts';
import { handle } from '../src/extension/base/messaging/protocol.ts';
import { serveAmendments } from '../src/extension/check/amend.ts';
import { keepChecks } from '../src/extension/check/lifecycle.ts';
import { serveGestures } from '../src/extension/menu/gestures.ts';
import { serveDownloads } from '../src/extension/picking/download.ts';
import { look, lookAtPicture } from '../src/extension/picking/look.ts';
import { startTrustRefresh } from '../src/extension/trust/refresh.ts';
import { openWelcomeOnInstall } from '../src/extension/welcome/install.ts';

export default defineBackground(() => {
  serveOffscreen();
  serveFrameRelay();
  serveDownloads();
  handle(lookAtPicture, look);
  keepChecks();
  serveAmendments();
  serveGestures();
  startTrustRefresh();
  openWelcomeOnInstall();
  // Where the browser can, it keeps the trust list from content scripts, which share a process with pages.
  browser.storage.local.setAccessLevel?.({ accessLevel: 'TRUSTED_CONTEXTS' }).catch(() => undefined);
});
