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
  /** Brightness and contrast. */
  | { kind: 'tone' }
  /** `mild` if the copy matches with no allowance for it. */
  | { kind: 'sharpened'; mild?: true }
  /** Gamma, levels or another curve, for all channels. */
  | { kind: 'curve' }
  /** A tint, a change of saturation, or a curve for each channel. */
  | { kind: 'colour' }
  | { kind: 'monochrome' }
  /** Blurred all over. Only a comparison with the original names it. */
  | { kind: 'softened' }
  /** Shrunk or saved in a way that wore the seal along every hard edge. */
  | { kind: 'resampled' }
  | { kind: 'corners' }
  /** What was transparent has one plain colour. */
  | { kind: 'background'; mild?: true };

/** With more of the picture missing, that part may have been the point of it. */
export const MAX_MISSING_PERCENT = 40;
const MILD: readonly Adjustment['kind'][] = ['mirrored', 'turned', 'margins', 'stretched', 'tone'];

/** Whether the outline was held to its closest tolerances. Format 1 is `verified` after such changes alone. */
export function isMild(adjustment: Adjustment): boolean {
  if (adjustment.kind === 'cropped') return adjustment.missingPercent <= MAX_MISSING_PERCENT;
  return 'mild' in adjustment || MILD.includes(adjustment.kind);
}

export interface ChangedRegion extends Region {
  /** The seal's local damage, the signed coarse picture, content outside the sealed area, or the original. */
  source: 'damage' | 'fingerprint' | 'outside' | 'original';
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
