/**
 * The one rule for green. A result may be green only on positive evidence that the whole of what the user points at
 * is the picture that was checked. Every view takes its tone from here: seals, Content Credentials and the badge.
 */
import type { Tone } from '../../pipeline/verdict/wording.ts';
import type { CheckRecord, SourceNote } from './record.ts';

/** Why a result may not be about what is on screen. Its wording is `doubt_<doubt>`. */
export type Doubt = Exclude<SourceNote, 'larger' | 'area'> | 'animated';

export type Circumstances = Pick<CheckRecord, 'method' | 'notes'> & Partial<Pick<CheckRecord, 'examination'>>;

/** A file that the user gave is what they point at. Anything from a page needs the notes of a comparison. */
export function doubtOf({ method, notes, examination }: Circumstances): Doubt | undefined {
  if (method !== 'file' && !notes) return 'unconfirmed';
  return notes?.find(isDoubt) ?? (examination?.picture?.animated ? 'animated' : undefined);
}

/** Every note is a doubt unless it is named here. */
export function isDoubt(note: SourceNote): note is SourceNote & Doubt {
  return note !== 'larger' && note !== 'area';
}

export function toneOnScreen(record: Circumstances, tone: Tone): Tone {
  return tone === 'good' && doubtOf(record) ? 'caution' : tone;
}

/** The screen was checked with whatever the page draws there, so a difference is not held against the picture. */
export function mayBeDrawnOver({ method, notes = [] }: Circumstances): boolean {
  return method === 'capture' && notes.some((note) => note === 'area' || note === 'hidden' || note === 'obstructed');
}
