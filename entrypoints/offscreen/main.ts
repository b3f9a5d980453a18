/** The offscreen document: it runs checks and the captioner, and outlives the popup and the service worker. */
import { pingOffscreen } from '../../src/browser/messaging/offscreen.ts';
import { handle } from '../../src/browser/messaging/protocol.ts';

handle(pingOffscreen, () => true as const);
