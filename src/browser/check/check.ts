/** One check of one picture, as plain JSON, from the click to its result. */
import type { VerifyStep } from '../../flows/verify.ts';
import type { CheckRecord } from '../evidence/record.ts';

export type Provider = 'wasm' | 'webgpu';

/** What the user should know about how the bytes relate to the screen. Its wording is `source_note_<note>`. */
export type SourceNote =
  /** A larger rendition than the one shown was checked, after it proved to be the same picture. */
  | 'larger'
  /** The server sent a file that is not the picture on screen, so the screen was checked instead. */
  | 'swapped'
  /** The page draws something over the picture, which is no part of what was checked. */
  | 'covered'
  /** The page hides much of the picture, so the screen was checked as it is. */
  | 'hidden'
  /** The page shows only a part of the picture. */
  | 'partial'
  /** The file could not be compared with the screen. */
  | 'unconfirmed';

export interface Check extends CheckRecord {
  /** It came from a private window, and must never be written to disk. */
  incognito: boolean;
  /** What ran the network. */
  provider?: Provider;
  /** A `blob:` URL of the bytes that were checked, good until the browser closes or the check is dropped. */
  fileUrl?: string;
}

export type CheckStep = 'find' | VerifyStep;

export interface RunningCheck extends Pick<Check, 'id' | 'checkedAt' | 'incognito'> {
  step: CheckStep;
}

export function isFinished<Done extends CheckRecord>(check: Done | RunningCheck): check is Done {
  return 'examination' in check;
}
