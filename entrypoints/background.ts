/** The background. It can be stopped at any moment, so it keeps nothing in memory that matters. */
import { defineBackground } from 'wxt/utils/define-background';
import { serveOffscreen } from '../src/browser/messaging/offscreen.ts';

export default defineBackground(() => {
  serveOffscreen();
});
