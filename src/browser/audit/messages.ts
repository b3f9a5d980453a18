/** The side panel runs an audit, and asks the offscreen document for one picture at a time. */
import * as v from 'valibot';
import { TargetSchema } from '../check/messages.ts';
import type { CheckRecord } from '../evidence/record.ts';
import { defineMessage, own } from '../messaging/protocol.ts';

/** With `onScreen`, the file is also compared with a screen capture. */
export const auditPicture = defineMessage(
  'audit/picture',
  v.object({ target: TargetSchema, onScreen: v.boolean() }),
  own<CheckRecord>(),
);
