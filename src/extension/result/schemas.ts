/**
 * What a check must look like to pass between contexts. Whatever decides a status is a closed list. Lists that only
 * describe, such as kinds of adjustment, sources of regions, methods and notes, are plain strings.
 */
import * as v from 'valibot';
import { loose } from '../base/messaging/protocol.ts';
import type { Check, RunningCheck } from './check.ts';
import type { CheckRecord } from './record.ts';

const text = v.optional(v.string());
const hex = v.pipe(v.string(), v.regex(/^(?:[0-9a-f]{2})*$/));
const size = { width: v.number(), height: v.number() };
const region = { x: v.number(), y: v.number(), ...size };

const thumbnail = v.object({ ...size, channels: v.picklist([1, 3]), data: v.string() });
const qr = v.object({ extracted: v.optional(thumbnail), clean: v.optional(thumbnail), payload: v.optional(hex) });

const claim = v.object({
  format: v.number(),
  publicKey: hex,
  signature: hex,
  caption: v.string(),
  captionSource: v.string(),
  date: v.string(),
  ...size,
});

const content = v.object({
  match: v.picklist(['same', 'altered', 'different']),
  proof: v.optional(v.picklist(['exact', 'original', 'thumbnail', 'outline'])),
  part: v.optional(v.object(region)),
  adjustments: v.array(v.object({ kind: v.string() })),
  regions: v.array(v.object({ ...region, source: v.string() })),
  signed: thumbnail,
  seen: thumbnail,
});

const finding = v.variant('kind', [
  v.object({ kind: v.literal('nothing') }),
  v.object({ kind: v.literal('traces'), qr }),
  v.object({ kind: v.literal('newer-format'), qr, format: v.number() }),
  v.object({ kind: v.literal('invalid'), qr, reason: v.string() }),
  v.object({ kind: v.literal('caption-only'), qr, caption: v.string(), signature: hex, keys: v.array(hex) }),
  v.object({ kind: v.literal('seal'), qr, claim, content: v.optional(content) }),
  v.object({ kind: v.literal('error'), code: v.string(), message: v.string() }),
]);

const examination = v.object({
  finding,
  others: v.optional(v.array(finding)),
  original: v.optional(v.object({ state: v.string(), source: text })),
  model: text,
  picture: v.optional(v.object({ ...size, animated: v.boolean() })),
  quick: v.optional(v.boolean()),
  credentials: v.optional(
    v.object({
      state: v.picklist(['trusted', 'valid', 'invalid', 'remote']),
      ai: v.boolean(),
      codes: v.array(v.string()),
      url: v.optional(v.pipe(v.string(), v.url())),
    }),
  ),
  labels: v.optional(v.array(v.object({ kind: v.string(), generator: text }))),
  metadata: v.optional(v.object({})),
});

// Pages show it as a picture, so any other address would be fetched.
const picture = v.pipe(v.string(), v.startsWith('data:image/'));
const pair = { original: picture, copy: picture };

const started = { id: v.string(), checkedAt: v.pipe(v.string(), v.isoTimestamp()) };

const record = {
  ...started,
  pageUrl: text,
  imageUrl: text,
  fileName: text,
  method: v.string(),
  notes: v.optional(v.array(v.string())),
  sha256: v.optional(hex),
  preview: v.optional(picture),
  comparison: v.optional(v.object({ ...pair, closeUps: v.array(v.object(pair)), cutOff: v.optional(picture) })),
  examination,
};

export const CheckRecordSchema: v.GenericSchema<CheckRecord> = loose(v.object(record));

export const CheckSchema: v.GenericSchema<Check> = loose(
  v.object({
    ...record,
    incognito: v.boolean(),
    provider: text,
    fileUrl: v.optional(v.pipe(v.string(), v.startsWith('blob:'))),
  }),
);

export const RunningCheckSchema: v.GenericSchema<RunningCheck> = loose(
  // With an examination it would count as finished, and that examination would have gone unchecked.
  v.object({ ...started, incognito: v.boolean(), step: v.string(), examination: v.optional(v.never()) }),
);
