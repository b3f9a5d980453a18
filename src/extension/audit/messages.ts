/** The side panel runs an audit, and asks the offscreen document for one picture at a time. */
import * as v from 'valibot';
import { defineMessage } from '../base/messaging/protocol.ts';
import { TargetSchema } from '../check/messages.ts';
import { CheckRecordSchema } from '../result/schemas.ts';

/** With `onScreen`, the file is also compared with a screen capture. */
export const auditPicture = defineMessage(
  'audit/picture',
  v.object({ target: TargetSchema, onScreen: v.boolean() }),
  CheckRecordSchema,
);
