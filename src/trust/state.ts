/** What a user has decided about signers, in the form that the extension and the command line store. */
import * as v from 'valibot';
import { MetasealError } from '../errors.ts';
import { describeIssue, isRecord } from '../text/json.ts';
import { TRUST_LEVELS } from './signer.ts';

const VERSION = 1;
/** `MIGRATIONS[n]` turns version n into n + 1. Add one whenever the stored form changes. */
const MIGRATIONS: Partial<Record<number, (stored: Record<string, unknown>) => unknown>> = {};

const KEY = v.pipe(v.string(), v.regex(/^04[0-9a-f]{128}$/));
const TRUST = v.picklist(TRUST_LEVELS);
const TIME = v.pipe(v.string(), v.isoTimestamp());
/** Where the signer publishes originals. */
const ORIGINALS = v.optional(v.string());

const OWN_ENTRY = v.object({
  publicKey: KEY,
  /** Absent when the user has only named a key, and leaves its trust to a subscription. */
  trust: v.optional(TRUST),
  name: v.optional(v.string()),
  /** `file:NAME` when the name came from an imported file. */
  origin: v.optional(v.string()),
  originals: ORIGINALS,
});

const SUBSCRIPTION = v.object({
  url: v.pipe(v.string(), v.url()),
  /** The last good copy. */
  signers: v.array(v.object({ publicKey: KEY, trust: TRUST, name: v.optional(v.string()), originals: ORIGINALS })),
  fetchedAt: TIME,
  /** Why the latest refresh failed, if it did. */
  error: v.optional(v.string()),
});

const STATE = v.object({
  version: v.literal(VERSION),
  signers: v.array(OWN_ENTRY),
  subscriptions: v.array(SUBSCRIPTION),
});

export type OwnEntry = v.InferOutput<typeof OWN_ENTRY>;
export type Subscription = v.InferOutput<typeof SUBSCRIPTION>;
export type TrustState = v.InferOutput<typeof STATE>;

/** A place that keeps the state. `update` applies a change to the latest state, with no other in between. */
export interface TrustStore {
  read(): Promise<TrustState>;
  update(change: (state: TrustState) => TrustState): Promise<void>;
}

/** Nothing stored means nobody is trusted. What cannot be read throws, so that it is never overwritten. */
export function readTrustState(stored: unknown): TrustState {
  if (stored === undefined) return { version: VERSION, signers: [], subscriptions: [] };
  if (isRecord(stored) && typeof stored.version === 'number') {
    const migrate = MIGRATIONS[stored.version];
    if (migrate) return readTrustState(migrate(stored));
    if (stored.version > VERSION) {
      throw new MetasealError(
        'newer-trust-store',
        'Your signers were saved by a newer release, and have been left as they are. Update metaseal.',
      );
    }
  }
  const parsed = v.safeParse(STATE, stored, { abortEarly: true });
  if (parsed.success) return parsed.output;
  throw new MetasealError(
    'damaged-trust-store',
    `Your saved signers are damaged at ${describeIssue(parsed.issues[0])}. Set them aside, and import your signers again.`,
  );
}
