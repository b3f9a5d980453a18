/** What became of the search for an original, as plain JSON, and the words for it. */
import type { Homography } from '../../image/warp.ts';
import type { SealIdentity } from '../../provenance/c2pa/seal-binding.ts';
import type { Point } from '../../watermark/sync/polygon.ts';
import type { Finding } from '../verdict/finding.ts';

/** English, by message key. The extension's build merges this table into its locale. */
export const ORIGINAL_MESSAGES = {
  original_same: 'This copy matches the signer’s original.',
  original_altered: 'This copy differs from the signer’s original.',
  original_degraded: 'This copy is too degraded to tell from the signer’s original whether it was changed.',
  original_not_found: 'No original of this seal is among the files.',
  original_no_address: 'The signer has not said where their originals are. Ask them for the file.',
  original_untrusted: 'Originals are fetched only for a signer whom you trust.',
  original_bad_address:
    'The address that the signer gives for their originals is not a whole HTTPS address. If you imported their list as a file, subscribe to it.',
  original_not_published: 'The signer’s host has no original of this picture. Ask them for the file.',
  original_unreachable: 'The original could not be fetched. Try again later, or ask the signer for the file.',
  original_unreadable: 'That file is not a picture that can be read, so it is not the original.',
  original_unsigned:
    'That file is not an original: it lacks the Content Credentials of a seal. Ask the signer for the file as it was sealed.',
  original_other_seal: 'That file is the original of another seal, not of this one.',
  original_other_key: 'That file’s Content Credentials were not signed by this seal’s key, so it is not the original.',
  original_edited:
    'That file was changed after it was signed, if only in its metadata, so it is not the original. Ask the signer for the file as it was sealed.',
} as const;

export type OriginalProblem =
  | 'not-found'
  | 'no-address'
  | 'untrusted'
  | 'bad-address'
  | 'not-published'
  | 'unreachable'
  | 'unreadable'
  | 'unsigned'
  | 'other-seal'
  | 'other-key'
  | 'edited';

export interface ComparedOriginal {
  state: 'same' | 'altered' | 'degraded';
  /** The original's path, name or address. */
  source?: string;
  sha256: string;
  width: number;
  height: number;
  /** Takes shares of the original to shares of the copy's file. */
  toFile: Homography;
  /** The corners of what the copy shows, in shares of the original. */
  shown: Point[];
}

/** No comparison was made, and the verdict is what it was without one. */
export interface UnusedOriginal {
  state: OriginalProblem;
  source?: string;
  /** What a decoder or a host said. It is untrusted text. */
  detail?: string;
}

export type OriginalOutcome = ComparedOriginal | UnusedOriginal;
export type OriginalKey = keyof typeof ORIGINAL_MESSAGES;

/** Undefined unless an original could add something to this finding. */
export function sealToCompare(finding: Finding): SealIdentity | undefined {
  if (finding.kind !== 'seal' || !finding.content || finding.content.proof === 'exact') return undefined;
  return finding.qr.payload ? { payload: finding.qr.payload, publicKey: finding.claim.publicKey } : undefined;
}

export function wasCompared(outcome: OriginalOutcome | undefined): outcome is ComparedOriginal {
  return outcome !== undefined && 'toFile' in outcome;
}

export function describeOriginal(
  outcome: OriginalOutcome,
  t: (key: OriginalKey) => string = (key) => ORIGINAL_MESSAGES[key],
): string {
  const message = t(`original_${outcome.state.replace('-', '_')}` as OriginalKey);
  return !wasCompared(outcome) && outcome.detail ? `${message} ${outcome.detail}` : message;
}
