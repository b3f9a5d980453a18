/** What the script that lets the user drag a box can be asked. */
import * as v from 'valibot';
import { defineMessage } from '../../base/messaging/protocol.ts';

/** The box is in CSS pixels from the corner of the window, whose width and density give the capture's scale. */
export const ChoiceSchema = v.object({
  box: v.object({ x: v.number(), y: v.number(), width: v.number(), height: v.number() }),
  window: v.object({ width: v.number(), density: v.number() }),
});

export type Choice = v.InferOutput<typeof ChoiceSchema>;

const WordsSchema = v.object({ label: v.string(), hint: v.string(), place: v.string(), tooSmall: v.string() });

export type Words = v.InferOutput<typeof WordsSchema>;

/** Replies once the box is chosen and gone from the screen, or with null if the user cancels. */
export const dragBox = defineMessage('frame/area/drag', WordsSchema, v.nullable(ChoiceSchema));

export const pingArea = defineMessage('frame/area/ping', v.null(), v.literal(true));
