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
  /** Turned by less than an eighth of a turn, beyond any quarter turns. Clockwise is positive. */
  | { kind: 'straightened'; degrees: number }
  | { kind: 'perspective' }
  | { kind: 'cropped'; missingPercent: number }
  | { kind: 'margins' }
  | { kind: 'stretched' }
  | { kind: 'tone' };

export interface ChangedRegion extends Region {
  /** The seal's local damage, the signed coarse picture, or content outside the sealed area. */
  source: 'damage' | 'fingerprint' | 'outside';
}

/** What a copy was compared with: the signed file's bytes, the signer's original, the thumbnail or the outline. */
export type Proof = 'exact' | 'original' | 'thumbnail' | 'outline';

/** Why a check stopped below a rung that the seal offers. None is evidence of a change. */
export type Shortfall =
  /** The thumbnail needs the whole picture, in its own colours. */
  | 'incomplete'
  /** The thumbnail did not come back from the copy. */
  | 'unrecovered'
  /** The thumbnail came back, but the copy has a sharp edge where the signed picture was smooth. */
  | 'sharp-edge'
  /** The file is no longer the one that its Content Credentials signed. */
  | 'file-edited'
  /** The same, but its compressed picture is: only the metadata differs. */
  | 'metadata-edited'
  /** The copy is too degraded to compare with its original. */
  | 'degraded';

/** How the picture at hand compares with the one that was signed. */
export interface ContentMatch {
  match: 'same' | 'altered' | 'different';
  adjustments: Adjustment[];
  /** In shares of the picture at hand. Empty when the match is `same`. */
  regions: ChangedRegion[];
  /** The highest rung reached. Absent in findings that were stored before there were rungs. */
  proof?: Proof;
  shortfall?: Shortfall;
  /** Where the sealed picture lies, if the file shows more than it and plain margins. */
  part?: Region;
  /** The signed thumbnail where it was recovered, else the outline. Show it at the claim's aspect ratio. */
  signed: Thumbnail;
  /** The picture at hand, aligned and reduced in the same way. */
  seen: Thumbnail;
}
