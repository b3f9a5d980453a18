/** The messages of a check: a page or a click starts it, the offscreen document runs it, the background keeps it. */
import * as v from 'valibot';
import { FrameSchema } from '../base/messaging/frames.ts';
import { defineMessage } from '../base/messaging/protocol.ts';
import { PictureSchema } from '../page/messages.ts';
import { AreaSchema } from '../picking/area.ts';
import { LookSchema } from '../picking/look.ts';
import { CheckSchema, RunningCheckSchema } from '../result/schemas.ts';

/** A file that one of the extension's pages holds, or that it ships. */
const OwnFileUrl = v.pipe(v.string(), v.regex(/^(blob|(chrome|moz)-extension):/));

export const TargetSchema = v.object({
  frame: FrameSchema,
  picture: PictureSchema,
  pageUrl: v.string(),
  incognito: v.boolean(),
  audit: v.boolean(),
});

/** Replies with the check's id once the bytes are safe in the offscreen document. */
export const startFileCheck = defineMessage(
  'check/file',
  v.object({ url: OwnFileUrl, name: v.optional(v.string()), tabId: v.optional(v.number()), incognito: v.boolean() }),
  v.string(),
);

/** A full check of a picture that an audit found. */
export const startPictureCheck = defineMessage(
  'check/picture',
  v.object({ frame: FrameSchema, key: v.string(), pageUrl: v.string(), incognito: v.boolean() }),
  v.string(),
);

/** Has the user drag a box on a tab, and checks what is in it. Replies once the box can be dragged. */
export const startAreaCheck = defineMessage('check/area', v.object({ tabId: v.number() }), v.void());

/** Restarts the checks that nothing is working on. */
export const resumeChecks = defineMessage('check/resume', v.null(), v.void());

export const updateCheck = defineMessage('check/update', v.union([CheckSchema, RunningCheckSchema]), v.void());

export const isCheckRunning = defineMessage('check/is-running', v.string(), v.boolean());

export const runCheck = defineMessage(
  'check/run',
  v.object({
    check: RunningCheckSchema,
    input: v.union([
      v.object({ url: OwnFileUrl, name: v.optional(v.string()) }),
      v.object({ target: TargetSchema, look: v.nullable(LookSchema) }),
      v.object({ area: AreaSchema, pageUrl: v.string() }),
    ]),
  }),
  v.void(),
);

export type RunRequest = v.InferOutput<typeof runCheck.request>;
