/** A finished check with its circumstances: what the history keeps and the exports describe. */
import type { Examination } from '../../pipeline/verdict/finding.ts';
import type { ComparisonPictures } from '../engine/original.ts';

/** What the user should know about how the bytes relate to the screen. Its wording is `source_note_<note>`. */
export type SourceNote =
  /** A larger rendition than the one shown was checked, after it proved to be the same picture. */
  | 'larger'
  /** The server sent a file that is not the picture on screen, so the screen was checked instead. */
  | 'swapped'
  /** The page draws something over the picture, which is no part of what was checked. */
  | 'covered'
  /** A style of the page turns, filters or masks the picture, which was checked without it. */
  | 'restyled'
  /** The picture's element shows more than the picture, or the page continues it past its edge. */
  | 'surrounded'
  /** The screen was checked, and what the page may draw over the picture could not be taken away. */
  | 'obstructed'
  /** The user chose an area of the screen, which was checked as it is. */
  | 'area'
  /** The page hides much of the picture, so the screen was checked as it is. */
  | 'hidden'
  /** The page shows only a part of the picture. */
  | 'partial'
  /** The file could not be compared with the screen. */
  | 'unconfirmed';

export interface CheckRecord {
  id: string;
  /** ISO 8601, by this computer's clock. */
  checkedAt: string;
  pageUrl?: string;
  imageUrl?: string;
  fileName?: string;
  /** How the bytes were obtained: downloaded, read inside the page, captured from the screen, or given as a file. */
  method: 'download' | 'page' | 'capture' | 'file';
  notes?: SourceNote[];
  /** Of the bytes that were checked, in hex. */
  sha256?: string;
  /** The picture that was checked, reduced, as a `data:` URL. */
  preview?: string;
  examination: Examination;
  /** Pictures of the comparison with the signer's original, if one was made. */
  comparison?: ComparisonPictures;
}

/** Longer than the signed addresses of any picture host. */
const MAX_ADDRESS_LENGTH = 4000;

/** An address fit to keep and to print. A `data:` address holds a whole picture, and is cut to its type. */
export function shortAddress(address: string | undefined): string | undefined {
  const short = address?.replace(/^(data:[^,]*,).*/s, '$1…');
  return short && short.length > MAX_ADDRESS_LENGTH ? `${short.slice(0, MAX_ADDRESS_LENGTH)}…` : short;
}
