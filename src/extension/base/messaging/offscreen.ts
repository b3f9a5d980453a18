/** Reaches the offscreen document, which is opened when first needed. */
import * as v from 'valibot';
import { browser } from 'wxt/browser';
import { keepAwake } from './keep-awake.ts';
import { defineMessage, handle, send, type Message } from './protocol.ts';

export const pingOffscreen = defineMessage('offscreen/ping', v.null(), v.literal(true));
const openOffscreen = defineMessage('offscreen/open', v.null(), v.void());

/** A document exists before it listens, so it is pinged at this interval for up to 20 seconds. */
const PING_INTERVAL_MS = 20;
const PING_TRIES = 1000;

let isBackground = false;
let opening: Promise<void> | undefined;

/** Sends from the background or any extension page to a handler in the offscreen document. */
export async function sendToOffscreen<Request, Reply>(
  message: Message<Request, Reply>,
  request: Request,
): Promise<Reply> {
  if (!(await isListening())) await (isBackground ? open() : send(openOffscreen, null));
  return send(message, request);
}

/** Makes this context, the background, the only one that opens the document: two at once would throw. */
export function serveOffscreen(): void {
  isBackground = true;
  handle(openOffscreen, open);
}

function open(): Promise<void> {
  opening ??= createAndWait().finally(() => (opening = undefined));
  return opening;
}

async function createAndWait(): Promise<void> {
  if (import.meta.env.FIREFOX) {
    // Firefox has no offscreen API, but its background is a page, which can hold the document in a frame.
    if (!document.querySelector('iframe')) {
      document.body.append(Object.assign(document.createElement('iframe'), { src: '/offscreen.html' }));
      // The frame holds downloads and checked files, and only a call from the page itself counts as activity.
      keepAwake();
    }
  } else if (!(await browser.offscreen.hasDocument())) {
    await browser.offscreen.createDocument({
      url: '/offscreen.html',
      reasons: ['WORKERS'],
      justification: 'Runs the network that reads seals, in a worker.',
    });
  }
  for (let tries = 0; tries < PING_TRIES; tries++) {
    if (await isListening()) return;
    await new Promise((resolve) => setTimeout(resolve, PING_INTERVAL_MS));
  }
  throw new Error('The offscreen document did not start.');
}

function isListening(): Promise<boolean> {
  return send(pingOffscreen, null).catch(() => false);
}
