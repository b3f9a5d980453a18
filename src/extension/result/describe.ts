/** A verdict's wording in the extension: in the user's language, and weighed by how the picture was obtained. */
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { describeVerdict, type Wording } from '../../pipeline/verdict/wording.ts';
import { t } from '../base/ui/i18n.ts';
import type { CheckRecord, SourceNote } from './record.ts';

/** With these, the screen may show something other than what was checked, so nothing is green. */
export const DOUBTS: readonly SourceNote[] = ['unconfirmed', 'covered'];

export function describeCheck({ notes = [] }: Pick<CheckRecord, 'notes'>, verdict: Verdict): Wording {
  const wording = describeVerdict(verdict, t);
  if (verdict.status === 'error') {
    const key = `error_${verdict.code.replaceAll('-', '_')}`;
    return t(key) === key ? wording : { ...wording, explanation: t(key) };
  }
  return wording.tone === 'good' && notes.some((note) => DOUBTS.includes(note))
    ? { ...wording, tone: 'caution' }
    : wording;
}
