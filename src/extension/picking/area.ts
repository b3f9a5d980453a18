/** An area of the screen that the user drags a box around, for what no right-click reaches. */
import * as v from 'valibot';
import { sendToFrame } from '../base/messaging/frames.ts';
import { keepAwake } from '../base/messaging/keep-awake.ts';
import { t } from '../base/ui/i18n.ts';
import { readCapture } from '../engine/paint.ts';
import { ChoiceSchema, dragBox, pingArea } from '../page/area/messages.ts';
import { innerPixels, moveRect } from '../page/layout.ts';
import { captureTab } from './look.ts';
import type { Candidates } from './obtain.ts';
import { blobOf, densityOf } from './screen.ts';

export const AreaSchema = v.object({
  capture: v.pipe(v.string(), v.startsWith('data:image/')),
  /** Absent where the whole capture is meant. */
  choice: v.optional(ChoiceSchema),
});

export type Area = v.InferOutput<typeof AreaSchema>;

/**
 * Runs in the background. Null if the user cancels. Where no script may run, as in the browser's PDF viewer, the
 * area is all that the tab shows. Rejects if that cannot be captured either.
 */
export async function chooseArea(tabId: number): Promise<Area | null> {
  const top = { tabId, frameId: 0 };
  const words = { label: t('area_label'), hint: t('area_hint'), place: t('area_place'), tooSmall: t('area_too_small') };
  const letSleep = keepAwake();
  const canAsk = await sendToFrame(top, pingArea, null).catch(() => false);
  // A page that is left meanwhile never answers.
  const choice = canAsk ? await sendToFrame(top, dragBox, words).catch(() => null) : undefined;
  letSleep();
  const capture = choice === null ? null : await captureTab(tabId);
  return capture ? { capture, choice: choice ?? undefined } : null;
}

export async function cutOutArea({ capture, choice }: Area): Promise<Candidates> {
  const image = await blobOf(capture);
  const box = choice && innerPixels(moveRect(choice.box, 0, 0, await densityOf(image, choice.window)));
  const file = box ? await (await readCapture(image, box)).canvas.convertToBlob() : image;
  return { shown: { file, method: 'capture', notes: ['area'] } };
}
