/**
 * What a check found in a picture, before anyone's trust is applied. A finding is plain JSON, so
 * it can cross contexts, be stored, and be judged again when trust changes.
 */
import type { ContentMatch, Thumbnail } from '../../compare/content-match.ts';
import type { Credentials } from '../../provenance/c2pa/credentials.ts';
import type { InvalidReason, SignedClaim } from '../../provenance/claim.ts';
import type { FileFacts } from '../../provenance/labels/facts.ts';
import type { Label } from '../../provenance/labels/labels.ts';
import type { Pose } from '../../watermark/sync/search.ts';
import type { OriginalOutcome } from '../original/outcome.ts';

export interface RecoveredQr {
  /** One pixel a module as the network read it: mid-grey is doubt. Absent for a bare QR. */
  extracted?: Thumbnail;
  /** One pixel a module after error correction, without a quiet zone. Absent if unreadable. */
  clean?: Thumbnail;
  /** The bytes in the QR, in hex. Absent if unreadable. */
  payload?: string;
}

export type Finding =
  | { kind: 'nothing' }
  | { kind: 'traces'; qr: RecoveredQr }
  | { kind: 'newer-format'; qr: RecoveredQr; format: number }
  | { kind: 'invalid'; qr: RecoveredQr; reason: InvalidReason }
  /** The paper's payload names no key: `keys` are all those under which the signature holds. */
  | { kind: 'caption-only'; qr: RecoveredQr; caption: string; signature: string; keys: string[] }
  /** `content` and `pose`, where the watermark lies in the file, are absent for a bare QR. */
  | { kind: 'seal'; qr: RecoveredQr; claim: SignedClaim; content?: ContentMatch; pose?: Pose }
  | { kind: 'error'; code: string; message: string };

/** A finding with the circumstances of the check. */
export interface Examination {
  /** Of several sealed pictures in one file, one that was changed, or else the largest. */
  finding: Finding;
  /** The other sealed pictures in the file. */
  others?: Finding[];
  /** What became of the search for the original of `finding`. Absent unless one was asked for and could add something. */
  original?: OriginalOutcome;
  /** The model that read the picture. Absent when none ran. */
  model?: string;
  /** Absent when the file could not be decoded. In an animation, frame 1 was checked. */
  picture?: { width: number; height: number; animated: boolean };
  /** The alignment search was skipped, so a cropped, turned or framed seal was not looked for. */
  quick?: boolean;
  /** The file's Content Credentials (C2PA), judged by the trust lists of the day. */
  credentials?: Credentials;
  /** Unsigned claims in the file's metadata. That there are none means nothing. */
  labels?: Label[];
  /** The file's camera, dates, place, software and credit. Unsigned. */
  metadata?: FileFacts;
  /** Marks, among stored checks, those in which the three above were looked for. */
  claimsRead?: boolean;
}
