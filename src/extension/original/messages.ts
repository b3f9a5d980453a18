/** The messages of a comparison: a page or the background asks, the offscreen document compares, the background keeps it. */
import * as v from 'valibot';
import { TRUST_LEVELS } from '../../trust/signer.ts';
import { defineMessage } from '../base/messaging/protocol.ts';
import { CheckSchema } from '../result/schemas.ts';

const SignerSchema = v.object({
  publicKey: v.string(),
  trust: v.picklist(TRUST_LEVELS),
  originals: v.optional(v.string()),
});

/** The original is a file that a page holds, or is fetched for one of `signers`. Replies once the result is kept. */
export const runComparison = defineMessage(
  'original/run',
  v.object({
    check: CheckSchema,
    from: v.union([
      v.object({ url: v.pipe(v.string(), v.startsWith('blob:')), name: v.optional(v.string()) }),
      v.object({ signers: v.array(SignerSchema) }),
    ]),
  }),
  v.void(),
);

export type ComparisonRequest = v.InferOutput<typeof runComparison.request>;

/** A finished check, as its comparison starts and as it ends. */
export const updateComparison = defineMessage('original/update', CheckSchema, v.void());
