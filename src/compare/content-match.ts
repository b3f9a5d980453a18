/** The outcome of comparing a copy with what was signed, as plain JSON. */
import type { Region } from '../image/pixels.ts';

/** A small picture as base64 bytes, row by row: one grey byte a pixel, or three for RGB. */
export interface Thumbnail {
  width: number;
  height: number;
  channels: 1 | 3;
  data: string;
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
