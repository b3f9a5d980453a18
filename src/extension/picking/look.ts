/** Captures the screen with a picture brought into view. Runs in the background, which has the `tabs` API. */
import * as v from 'valibot';
import { browser } from 'wxt/browser';
import { FrameSchema, injectEverywhere, sendToFrame } from '../base/messaging/frames.ts';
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
} from '../page/capture/messages.ts';
import type { Rect } from '../page/layout.ts';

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

const LookRequestSchema = v.object({ frame: FrameSchema, key: v.string(), stop: v.number(), uncover: v.boolean() });
type LookRequest = v.InferOutput<typeof LookRequestSchema>;

export const lookAtPicture = defineMessage('picking/look', LookRequestSchema, v.nullable(LookSchema));

/** Chromium allows two captures a second. */
const CAPTURE_WINDOW_MS = 1050;
const TRIES = 3;
/** In CSS pixels. The comparison allows for as much. */
const MAX_DRIFT = 0.5;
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

/** The visible part of a tab, as a PNG `data:` URL. Null unless the tab is in front, before and after. */
export async function captureTab(tabId: number): Promise<string | null> {
  await captureAllowed();
  const { active, windowId } = await browser.tabs.get(tabId);
  if (!active) return null;
  captureTimes.splice(0, 2, captureTimes[1], Date.now());
  const capture = await browser.tabs.captureVisibleTab(windowId, { format: 'png' });
  // The user may have switched tabs meanwhile, and another tab's content must not be kept.
  return (await browser.tabs.get(tabId)).active ? capture : null;
}

function captureAllowed(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.max(0, captureTimes[0] + CAPTURE_WINDOW_MS - Date.now())));
}

async function lookOnce({ frame, key, stop, uncover }: LookRequest): Promise<Look | null | 'again'> {
  const { tabId, frameId } = frame;
  // The frames around this one have to say where it is.
  await Promise.all([captureAllowed(), frameId && injectEverywhere(tabId, '/capture-script.js')]);
  const placement = await sendToFrame(frame, prepareCapture, { key, stop, uncover });
  const seen = placement && (await capturePlaced(tabId, placement, uncover).catch(() => 'again' as const));
  const area = await sendToFrame(frame, releasePicture, { key });
  if (frameId) await sendToFrame({ tabId }, releasePicture, { key });
  return seen && !(area && isStill(placement.layout.area, area)) ? 'again' : seen;
}

async function capturePlaced(tabId: number, placement: Placement, uncover: boolean): Promise<Look | null> {
  const { path, clip } = placement;
  const [viewport, ...owners] = await Promise.all([
    sendToFrame({ tabId, frameId: 0 }, measureViewport, null),
    ...path.map((_, up) => sendToFrame({ tabId }, locateFrame, { path: path.slice(0, path.length - up), uncover })),
  ]);
  const offsets = owners.filter((offset) => offset !== null);
  // A picture that is out of the window can still be scrolled to.
  if (offsets.length < path.length || (clip.width * clip.height === 0 && placement.stops === 0)) return null;
  const capture = await captureTab(tabId);
  return capture ? { capture, placement, offsets: [...offsets, viewport], window: viewport } : null;
}

function isStill(before: Rect, after: Rect): boolean {
  return (['x', 'y', 'width', 'height'] as const).every((name) => Math.abs(before[name] - after[name]) <= MAX_DRIFT);
}
