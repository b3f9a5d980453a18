/** A finished check with its circumstances: what the history keeps and the exports describe. */
import type { Examination } from '../../verdict/finding.ts';
import type { SourceNote } from '../check/check.ts';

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
}

/** Longer than the signed addresses of any picture host. */
const MAX_ADDRESS_LENGTH = 4000;

/** An address fit to keep and to print. A `data:` address holds a whole picture, and is cut to its type. */
export function shortAddress(address: string | undefined): string | undefined {
  const short = address?.replace(/^(data:[^,]*,).*/s, '$1…');
  return short && short.length > MAX_ADDRESS_LENGTH ? `${short.slice(0, MAX_ADDRESS_LENGTH)}…` : short;
}
