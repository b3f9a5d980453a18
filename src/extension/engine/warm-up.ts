/** Starts the engine while the user is still in the menu, or while the picture is still being found. */
import * as v from 'valibot';
import { browser } from 'wxt/browser';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { defineMessage } from '../base/messaging/protocol.ts';
import { MENU_OPENED } from '../page/menu-signal.ts';

export const warmEngine = defineMessage('engine/warm-up', v.null(), v.void());

/** A failure is left for the check itself to meet and report. */
export function requestWarmUp(): void {
  sendToOffscreen(warmEngine, null).catch(() => undefined);
}

/** In the background. */
export function warmUpOnMenu(): void {
  browser.runtime.onMessage.addListener((message: unknown) => {
    if (message === MENU_OPENED) requestWarmUp();
    return false;
  });
}
