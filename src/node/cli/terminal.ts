/** The command line's output streams, exit codes, and the ways in which a run is told to stop. */
import type { Tone } from '../../pipeline/verdict/wording.ts';
import { displayText } from '../../text/display.ts';

/** The last three are 128 plus the signal's number, as a shell reports them. */
export const EXIT = { success: 0, notVerified: 1, error: 2, interrupted: 130, closedPipe: 141, terminated: 143 };

const COLOURS: Record<Tone, string> = { good: '1;32', caution: '1;33', bad: '1;31', neutral: '1' };

/** Why a run ended early. It is no failure, and gets no message. */
export class Stopped extends Error {
  constructor(readonly exitCode: number) {
    super('Stopped.');
  }
}

const stopping = new AbortController();
/** Aborts with a `Stopped` when the reader of the output goes away, or on Ctrl-C during `stopOnSignals`. */
export const stopSignal: AbortSignal = stopping.signal;

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (stopSignal.aborted) return;
  if (error.code !== 'EPIPE') printProblem('error', `Cannot write the output (${error.message}). Send it elsewhere.`);
  process.exitCode = error.code === 'EPIPE' ? EXIT.closedPipe : EXIT.error;
  stopping.abort(new Stopped(process.exitCode));
});
// With standard error closed there is nowhere left to report anything.
process.stderr.on('error', () => undefined);

/** Lets the first Ctrl-C wait for a file that is being written; a second one ends the process at once. */
export async function stopOnSignals<T>(work: () => Promise<T>): Promise<T> {
  const interrupt = (): void => stopping.abort(new Stopped(EXIT.interrupted));
  const terminate = (): void => stopping.abort(new Stopped(EXIT.terminated));
  process.once('SIGINT', interrupt).once('SIGTERM', terminate);
  try {
    return await work();
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', terminate);
  }
}

let reports: NodeJS.WriteStream = process.stdout;

/** Keeps standard output for a file, which the function that is returned writes. Reports go to standard error. */
export function reserveOutput(): (bytes: Uint8Array) => Promise<void> {
  reports = process.stderr;
  return (bytes) =>
    new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())));
}

/** Resolves once the text is taken, so that a slow reader slows the run and nothing piles up. */
export function print(text: string): Promise<void> {
  return new Promise((resolve) => reports.write(text, () => resolve()));
}

export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.map((line) => `${line}\n`).join(''));
}

/** One line on standard error. The message may quote a file or a name, so it is made safe here. */
export function printProblem(kind: 'error' | 'warning' | 'note', message: string): void {
  process.stderr.write(`${kind}: ${displayText(message)}\n`);
}

export function coloured(text: string, tone: Tone): string {
  return reports.isTTY && reports.hasColors() ? `\x1b[${COLOURS[tone]}m${text}\x1b[0m` : text;
}

/** An indented line of a label and its value. Nothing, if there is no value. */
export function field(label: string, value: string | false | undefined): string[] {
  return value ? [`  ${label.padEnd(10)}${value}`] : [];
}
