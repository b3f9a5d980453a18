/** Bounds a text from a file before it is stored or shown. */

/** Enough for any honest name or title. */
const MAX_LENGTH = 200;

/** The text up to its first NUL and at most `limit` long, or undefined if it is empty or no text. */
export function clipText(value: unknown, limit: number = MAX_LENGTH): string | undefined {
  if (typeof value !== 'string') return undefined;
  const text = value.split('\0', 1)[0].trim();
  return text.length > limit ? `${text.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…` : text || undefined;
}
