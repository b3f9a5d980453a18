/** Captures the screen with a picture brought into view. Runs in the background, which has the `tabs` API. */
import * as v from 'valibot';
import { browser } from 'wxt/browser';
import { FrameSchema, sendToFrame } from '../base/messaging/frames.ts';
import { defineMessage, loose } from '../base/messaging/protocol.ts';
import {
  locateFrame,
  measureViewport,
  OffsetSchema,
  PlacementSchema,
  prepareCapture,
  releasePicture,
  type Offset,
  type Placement,
} from '../page/messages.ts';

export interface Look {
  /** The whole tab, as a PNG `data:` URL. */
  capture: string;
  placement: Placement;
  /** From the picture's frame outwards to the window. */
  offsets: Offset[];
  window: { width: number; density: number };
}

export const LookSchema: v.GenericSchema<Look> = loose(
  v.object({
    capture: v.pipe(v.string(), v.startsWith('data:image/')),
    placement: PlacementSchema,
    offsets: v.array(OffsetSchema),
    window: v.object({ width: v.number(), density: v.number() }),
  }),
);

const LookRequestSchema = v.object({ frame: FrameSchema, key: v.string(), scroll: v.boolean(), uncover: v.boolean() });
type LookRequest = v.InferOutput<typeof LookRequestSchema>;

export const lookAtPicture = defineMessage('picking/look', LookRequestSchema, v.nullable(LookSchema));

/** Chromium allows two captures a second. */
const CAPTURE_WINDOW_MS = 1050;
const TRIES = 3;
/** A minimised window or a page paused by a dialog never answers, and must not hold up later checks. */
const LOOK_TIMEOUT_MS = 20_000;

let queue: Promise<unknown> = Promise.resolve();
const captureTimes = [0, 0];

/** Null if the picture is not on screen, or will not keep still. */
export function look(request: LookRequest): Promise<Look | null> {
  const result = queue.then(async () => {
    for (let tries = 0; tries < TRIES; tries++) {
      const timeout = new Promise<null>((resolve) => setTimeout(resolve, LOOK_TIMEOUT_MS, null));
      const seen = await Promise.race([lookOnce(request).catch(() => 'again' as const), timeout]);
      if (seen !== 'again') return seen;
    }
    return null;
  });
  queue = result;
  return result;
}

async function lookOnce({ frame, key, scroll, uncover }: LookRequest): Promise<Look | null | 'again'> {
  const { tabId } = frame;
  await new Promise((resolve) => setTimeout(resolve, Math.max(0, captureTimes[0] + CAPTURE_WINDOW_MS - Date.now())));
  const placement = await sendToFrame(frame, prepareCapture, { key, scroll, uncover });
  const seen = placement && (await captureTab(tabId, placement).catch(() => 'again' as const));
  const area = await sendToFrame(frame, releasePicture, { key });
  return seen && JSON.stringify(area) !== JSON.stringify(placement.layout.area) ? 'again' : seen;
}

async function captureTab(tabId: number, placement: Placement): Promise<Look | null> {
  const { path, clip } = placement;
  const [before, viewport, ...owners] = await Promise.all([
    browser.tabs.get(tabId),
    sendToFrame({ tabId, frameId: 0 }, measureViewport, null),
    ...path.map((_, up) => sendToFrame({ tabId }, locateFrame, path.slice(0, path.length - up))),
  ]);
  const offsets = owners.filter((offset) => offset !== null);
  if (!before.active || offsets.length < path.length || clip.width * clip.height === 0) return null;
  captureTimes.splice(0, 2, captureTimes[1], Date.now());
  const capture = await browser.tabs.captureVisibleTab(before.windowId, { format: 'png' });
  // The user may have switched tabs meanwhile, and another tab's content must not be kept.
  if (!(await browser.tabs.get(tabId)).active) return null;
  return { capture, placement, offsets: [...offsets, viewport], window: viewport };
}
