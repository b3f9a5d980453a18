/** Parses JSON that someone else wrote, with errors that name the place. */
import * as v from 'valibot';
import { MetasealError, messageOf } from '../errors.ts';
import { displayText } from './display.ts';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (cause) {
    throw new MetasealError(
      'bad-json',
      `This is not valid JSON (${displayText(messageOf(cause))}). Correct it, or get a complete copy.`,
      { cause },
    );
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Where a value breaks its schema, and how: `signers.2.name: Invalid type: ...`. */
export function describeIssue(issue: v.BaseIssue<unknown>): string {
  return displayText(`${v.getDotPath(issue) ?? 'top level'}: ${issue.message}`.slice(0, 200));
}
