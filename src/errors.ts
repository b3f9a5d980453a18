/** The one error type for input that metaseal cannot use. */

/**
 * An error whose message names the cause and the remedy, fit to show to a user as it is.
 * `code` is a stable kebab-case name for programs to branch on.
 */
export class MetasealError extends Error {
  override readonly name = 'MetasealError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
