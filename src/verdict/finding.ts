/**
 * What a check found in a picture, before anyone's trust is applied. A finding is plain JSON, so
 * it can cross contexts, be stored, and be judged again when trust changes.
 */
import type { Region } from '../picture/pixels.ts';

/** Who wrote a signed caption: the signer, a captioning model, or the file's metadata. */
export type CaptionSource = 'signer' | 'model' | 'metadata' | 'none';

/** A small picture as base64 bytes, row by row: one grey byte a pixel, or three for RGB. */
export interface Thumbnail {
  width: number;
  height: number;
  channels: 1 | 3;
  data: string;
}

export interface RecoveredQr {
  /** One pixel a module as the network read it: mid-grey is doubt. Absent for a bare QR. */
  extracted?: Thumbnail;
  /** One pixel a module after error correction, without a quiet zone. Absent if unreadable. */
  clean?: Thumbnail;
  /** The bytes in the QR, in hex. Absent if unreadable. */
  payload?: string;
}

/** What a valid signature covers, and the key that made it. */
export interface SignedClaim {
  format: number;
  /** The uncompressed point, in hex. */
  publicKey: string;
  /** r and s, in hex. */
  signature: string;
  caption: string;
  captionSource: CaptionSource;
  /** ISO 8601 in UTC, to the minute. The signer's claim. */
  date: string;
  width: number;
  height: number;
}

/** A harmless change that the check undid or allowed for. */
export type Adjustment =
  | { kind: 'mirrored' }
  | { kind: 'turned'; degrees: 90 | 180 | 270 }
  | { kind: 'cropped'; missingPercent: number }
  | { kind: 'margins' }
  | { kind: 'stretched' }
  | { kind: 'tone' };

export interface ChangedRegion extends Region {
  /** The seal's local damage, the signed coarse picture, or content outside the sealed area. */
  source: 'damage' | 'fingerprint' | 'outside';
}

/** How the picture at hand compares with the one that was signed. */
export interface ContentMatch {
  match: 'same' | 'altered' | 'different';
  adjustments: Adjustment[];
  /** In shares of the picture at hand. Empty when the match is `same`. */
  regions: ChangedRegion[];
  /** The coarse picture in the signature. Show it at the claim's aspect ratio. */
  signed: Thumbnail;
  /** The picture at hand, aligned and reduced in the same way. */
  seen: Thumbnail;
}

export type InvalidReason = 'payload' | 'signature' | 'no-matching-key';

export type Finding =
  | { kind: 'nothing' }
  | { kind: 'traces'; qr: RecoveredQr }
  | { kind: 'newer-format'; qr: RecoveredQr; format: number }
  | { kind: 'invalid'; qr: RecoveredQr; reason: InvalidReason }
  /** The paper's payload names no key: `keys` are all those under which the signature holds. */
  | { kind: 'caption-only'; qr: RecoveredQr; caption: string; signature: string; keys: string[] }
  /** `content` is absent for a bare QR, which has no picture to compare. */
  | { kind: 'seal'; qr: RecoveredQr; claim: SignedClaim; content?: ContentMatch }
  | { kind: 'error'; code: string; message: string };

/** A finding with the circumstances of the check. */
export interface Examination {
  finding: Finding;
  /** The model that read the picture. Absent when none ran. */
  model?: string;
  /** Absent when the file could not be decoded. In an animation, frame 1 was checked. */
  picture?: { width: number; height: number; animated: boolean };
  /** The alignment search was skipped, so a cropped, turned or framed seal was not looked for. */
  quick?: boolean;
}
