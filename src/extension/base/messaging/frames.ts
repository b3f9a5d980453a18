/** Reaches the content scripts in a tab's frames, from any of the extension's contexts. */
import * as v from 'valibot';
import { browser } from 'wxt/browser';
import { MetasealError } from '../../../errors.ts';
import { defineMessage, handle, openAnswer, send, type Message } from './protocol.ts';

const RETRY_AFTER_MS = 200;

/** Without a `frameId`, a message goes to every frame of the tab. */
export const FrameSchema = v.object({ tabId: v.number(), frameId: v.optional(v.number()) });

export type Frame = v.InferOutput<typeof FrameSchema>;

type PageScript = `/${'content' | 'audit' | 'capture' | 'area'}-script.js`;

const relay = defineMessage(
  'frames/relay',
  v.object({ frame: FrameSchema, name: v.pipe(v.string(), v.startsWith('frame/')), request: v.unknown() }),
  v.unknown(),
);

/** The offscreen document has no `tabs` API, so its messages go through the background. */
export async function sendToFrame<Request, Reply>(
  frame: Frame,
  message: Message<Request, Reply>,
  request: Request,
): Promise<Reply> {
  const envelope = { frame, name: message.name, request };
  return openAnswer(message, await (browser.tabs ? deliver(envelope) : sendSurely(relay, envelope)));
}

/** Sends to the background, and again if the service worker was stopped before it answered. */
export async function sendSurely<Request, Reply>(message: Message<Request, Reply>, request: Request): Promise<Reply> {
  for (let triesLeft = 3; ; triesLeft--) {
    try {
      return await send(message, request);
    } catch (error) {
      if (error instanceof MetasealError || triesLeft === 0) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_AFTER_MS));
    }
  }
}

export function serveFrameRelay(): void {
  handle(relay, deliver);
}

/** Runs a script in every frame that the extension may read, and lists those. Rejects if it may read none. */
export async function injectEverywhere(tabId: number, script: PageScript): Promise<Frame[]> {
  const target = { tabId, allFrames: true };
  const results = await browser.scripting.executeScript({ target, files: [script], injectImmediately: true });
  return results.map(({ frameId }) => ({ tabId, frameId }));
}

async function deliver({
  frame: { tabId, frameId },
  ...envelope
}: v.InferOutput<typeof relay.request>): Promise<unknown> {
  if (frameId === undefined) return browser.tabs.sendMessage(tabId, envelope);
  const post = (): Promise<unknown> => browser.tabs.sendMessage(tabId, envelope, { frameId });
  const answer = await post().catch(() => undefined);
  if (answer) return answer;
  // Some scripts come on demand, and a tab from before the install has not even the content script.
  const target = { tabId, frameIds: [frameId] };
  await browser.scripting.executeScript({ target, files: [scriptFor(envelope.name)], injectImmediately: true });
  return post();
}

function scriptFor(name: string): PageScript {
  if (name.startsWith('frame/capture/')) return '/capture-script.js';
  return name.startsWith('frame/area/') ? '/area-script.js' : '/content-script.js';
}
