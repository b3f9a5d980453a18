/** The flags with which `metaseal verify` compares copies with their originals, and what it says of that. */
import { Option, type Command } from 'commander';
import { describeOriginal, wasCompared, type OriginalOutcome } from '../../pipeline/original/outcome.ts';
import { displayText } from '../../text/display.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { originalFinder } from '../originals.ts';
import { field } from './terminal.ts';

export interface OriginalFlags {
  original?: string[];
  fetchOriginals?: boolean;
}

export interface OriginalRequest {
  paths: string[];
  /** The signers whose hosts may be asked. */
  fetchFor?: KnownSigner[];
}

export function addOriginalFlags(command: Command): Command {
  const original = new Option('--original <path>', 'compare copies with the originals in a file or folder; repeatable');
  const fetching = new Option(
    '--fetch-originals',
    "ask trusted signers' hosts for originals; they learn what you check",
  );
  return command
    .addOption(original.argParser((path: string, paths: string[] = []) => [...paths, path]).conflicts('pattern'))
    .addOption(fetching.conflicts('pattern'));
}

/** Throws if a path leads nowhere, before any picture is checked. */
export async function originalRequest(
  { original: paths = [], fetchOriginals }: OriginalFlags,
  signers: KnownSigner[],
): Promise<OriginalRequest | undefined> {
  if (paths.length === 0 && !fetchOriginals) return undefined;
  await originalFinder(paths);
  const fetchFor = signers.map(({ publicKey, trust, originals }) => ({ publicKey, trust, originals }));
  return { paths, fetchFor: fetchOriginals ? fetchFor : undefined };
}

export function originalJson(outcome: OriginalOutcome | undefined): object | undefined {
  return outcome && { ...outcome, message: describeOriginal(outcome) };
}

export function originalLines(outcome: OriginalOutcome | undefined): string[] {
  if (!outcome) return [];
  return [
    ...field('Original', displayText(describeOriginal(outcome))),
    ...field('', outcome.source && displayText(outcome.source)),
  ];
}

/** For a line among many, where the proof already says whether an original was used. */
export function briefOriginal(outcome: OriginalOutcome | undefined): string | undefined {
  return outcome && (!wasCompared(outcome) || outcome.state === 'degraded') ? `original: ${outcome.state}` : undefined;
}
