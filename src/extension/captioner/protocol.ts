/** What the extension's pages can ask of the captioner in the offscreen document. */
import * as v from 'valibot';
import { MAX_CAPTION_SIDE } from '../../captioner/picture.ts';
import { defineMessage } from '../base/messaging/protocol.ts';

const choice = v.variant('kind', [
  v.object({ kind: v.literal('hub'), model: v.optional(v.string()), mirror: v.optional(v.string()) }),
  // Messages are JSON, so a folder's files travel as blob: URLs, which last while their page is open.
  v.object({
    kind: v.literal('folder'),
    name: v.string(),
    files: v.array(
      v.object({ path: v.string(), url: v.pipe(v.string(), v.startsWith('blob:')), modified: v.number() }),
    ),
  }),
]);

const transfer = v.variant('stage', [
  v.object({ stage: v.literal('fetching'), loaded: v.number(), bytes: v.optional(v.number()) }),
  v.object({ stage: v.literal('testing') }),
  v.object({ stage: v.literal('failed'), message: v.string() }),
  v.object({ stage: v.literal('cancelled') }),
]);

const state = v.object({
  installed: v.optional(
    v.object({
      model: v.string(),
      origin: v.string(),
      bytes: v.number(),
      comparesBy: v.picklist(['embeddings', 'vocabulary']),
    }),
  ),
  partialBytes: v.number(),
  transfer: v.optional(transfer),
});

const side = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_CAPTION_SIDE));
/** `data` is RGBA in base64. */
const picture = v.object({ width: side, height: side, data: v.string() });

export type Choice = v.InferOutput<typeof choice>;
export type Transfer = v.InferOutput<typeof transfer>;
export type CaptionerState = v.InferOutput<typeof state>;
export type SentPicture = v.InferOutput<typeof picture>;

export const readState = defineMessage('caption/state', v.null(), state);
export const measureModel = defineMessage('caption/measure', choice, v.nullable(v.number()));
/** Answers at once. `null` repeats the last choice, or takes the default model. */
export const startDownload = defineMessage('caption/download', v.nullable(choice), v.void());
export const cancelDownload = defineMessage('caption/cancel', v.null(), v.void());
/** Puts away a failed or cancelled download, so that the default model is offered again. */
export const dismissDownload = defineMessage('caption/dismiss', v.null(), v.void());
export const removeModel = defineMessage('caption/remove', v.null(), v.void());
export const describePicture = defineMessage('caption/describe', picture, v.nullable(v.string()));
export const compareSentences = defineMessage(
  'caption/compare',
  v.tuple([v.string(), v.string()]),
  v.nullable(v.number()),
);

/** The offscreen document posts here whenever the state has changed. */
export const CHANGES = 'caption/changed';
