/** An error as plain data, which can cross between processes and be printed as JSON. */
import { MetasealError, messageOf } from '../../errors.ts';

export interface Failure {
  code: string;
  message: string;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof MetasealError) return { code: error.code, message: error.message };
  return {
    code: 'internal',
    message: `metaseal failed (${messageOf(error)}). Try again, and report it if it persists.`,
  };
}
