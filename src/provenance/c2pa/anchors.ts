/** Who makes Content Credentials `trusted`: the official list, the interim list, and the user's own anchors. */
import * as v from 'valibot';
import { MetasealError } from '../../errors.ts';
import { describeIssue } from '../../text/json.ts';
import { certificatePem, type Certificate } from './certificate.ts';
import type { TrustListName } from './credentials.ts';

/** The files of c2pa-lists/. */
export const LIST_FILES = {
  signers: 'C2PA-TRUST-LIST.pem',
  timeStampers: 'C2PA-TSA-TRUST-LIST.pem',
  interimAnchors: 'interim-anchors.pem',
  interimSigners: 'interim-allowed.pem',
  purposes: 'interim-store.cfg',
} as const;
export type ListFile = (typeof LIST_FILES)[keyof typeof LIST_FILES];

export const SHIPPED_DATES = { official: '2026-08-21', interim: '2025-08-28' };

const SavedSchema = v.object({
  version: v.literal(1),
  anchors: v.array(v.object({ name: v.string(), fingerprint: v.string(), pem: v.string() })),
  /** The lists as they were last downloaded. */
  refreshed: v.optional(v.object({ date: v.string(), files: v.record(v.string(), v.string()) })),
});
export type SavedAnchors = v.InferOutput<typeof SavedSchema>;
export type Anchor = SavedAnchors['anchors'][number];

export const NO_ANCHORS: SavedAnchors = { version: 1, anchors: [] };

export interface AnchorChoice extends Omit<SavedAnchors, 'version'> {
  /** False leaves out the official and the interim list. */
  lists?: boolean;
}

const LIST_URI = 'urn:metaseal:list:';

export function readSavedAnchors(stored: unknown): SavedAnchors {
  const parsed = v.safeParse(SavedSchema, stored ?? NO_ANCHORS);
  if (parsed.success) return parsed.output;
  throw new MetasealError(
    'damaged-anchor-store',
    `The saved anchors are damaged or from a newer release (${describeIssue(parsed.issues[0])}), and have been left as they are. Update metaseal, or restore them.`,
  );
}

export function withAnchors(saved: SavedAnchors, certificates: readonly Certificate[]): SavedAnchors {
  const added = certificates.map(({ name, fingerprint, der }) => ({ name, fingerprint, pem: certificatePem(der) }));
  const distinct = new Map([...saved.anchors, ...added].map((anchor) => [anchor.fingerprint, anchor]));
  return { ...saved, anchors: [...distinct.values()] };
}

export function withoutAnchor(saved: SavedAnchors, fingerprint: string): SavedAnchors {
  return { ...saved, anchors: saved.anchors.filter((anchor) => anchor.fingerprint !== fingerprint) };
}

/** A download from before this release's own copy is passed over. */
function currentDownload({ refreshed }: AnchorChoice): SavedAnchors['refreshed'] {
  return refreshed && refreshed.date >= SHIPPED_DATES.official ? refreshed : undefined;
}

/** The day that each list in use dates from. */
export function listDates(choice: AnchorChoice): typeof SHIPPED_DATES {
  const day = currentDownload(choice)?.date.slice(0, 10);
  return day ? { official: day, interim: day } : SHIPPED_DATES;
}

/** The validator's `trust` setting. A time-stamp authority is no anchor of signers. */
export async function trustSettings(
  choice: AnchorChoice,
  readShipped: (file: string) => Promise<string>,
): Promise<object> {
  const read = async (file: ListFile): Promise<string> => currentDownload(choice)?.files[file] ?? readShipped(file);
  const list = (name: TrustListName, kind: string, anchors: string, more?: object): object => ({
    trust_uri: LIST_URI + name,
    trust_kind: kind,
    trust_anchors: anchors,
    ...more,
  });
  const anchors: object[] = [];
  if (choice.lists !== false) {
    anchors.push(
      list('official', 'manifest', await read(LIST_FILES.signers)),
      list('official', 'tsa', await read(LIST_FILES.timeStampers)),
      list('interim', 'manifest', await read(LIST_FILES.interimAnchors), {
        allowed_list: await read(LIST_FILES.interimSigners),
        trust_config: await read(LIST_FILES.purposes),
      }),
    );
  }
  const own = choice.anchors.map(({ pem }) => pem).join('');
  // Whether the user gave a root or one signer's own certificate, it is meant to be trusted.
  if (own) anchors.push(list('own', 'manifest', own, { allowed_list: own }), list('own', 'tsa', own));
  return { anchors };
}

/** The validator names the list in its explanation of why a certificate is trusted. */
export function listNamed(explanation = ''): TrustListName | undefined {
  return (['official', 'interim', 'own'] as const).find((name) => explanation.includes(LIST_URI + name));
}
