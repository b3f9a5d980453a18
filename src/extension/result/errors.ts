/** Why a check could not get its picture. The English travels with the error, as the offscreen document has no i18n. */
import { messageOf, MetasealError } from '../../errors.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import messages from './messages.json';

type Reason = keyof typeof messages extends infer Key ? (Key extends `error_${infer Name}` ? Name : never) : never;

export function checkError(reason: Reason): MetasealError {
  return new MetasealError(reason.replaceAll('_', '-'), messages[`error_${reason}`]);
}

export function failedExamination(error: unknown): Examination {
  const code = error instanceof MetasealError ? error.code : 'internal';
  return { finding: { kind: 'error', code, message: messageOf(error) } };
}
