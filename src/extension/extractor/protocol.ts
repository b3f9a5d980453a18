/** A page asks the offscreen document to try the extra extractor on a check, and the background keeps what it finds. */
import * as v from 'valibot';
import { defineMessage } from '../base/messaging/protocol.ts';
import { CheckSchema } from '../result/schemas.ts';

const attempt = v.variant('stage', [
  v.object({ stage: v.literal('running'), share: v.number() }),
  v.object({ stage: v.literal('nothing') }),
  v.object({ stage: v.literal('failed'), message: v.string() }),
]);

export type Attempt = v.InferOutput<typeof attempt>;

/** By the id of their check. */
export const readAttempts = defineMessage('extractor/attempts', v.null(), v.record(v.string(), attempt));
/** Answers at once. */
export const startAttempt = defineMessage('extractor/start', CheckSchema, v.void());
export const cancelAttempt = defineMessage('extractor/cancel', v.null(), v.void());
/** Replaces a finished check. */
export const amendCheck = defineMessage('extractor/amend', CheckSchema, v.void());

/** The offscreen document posts here whenever an attempt has moved on. */
export const CHANGES = 'extractor/changed';
