/** Keeps the command line's signers in `trust.json` in the user's configuration folder. */
import { mkdir, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MetasealError, messageOf } from '../errors.ts';
import { decodeText } from '../text/decode.ts';
import { safeJson } from '../text/display.ts';
import { parseJson } from '../text/json.ts';
import { importSigners } from '../trust/changes.ts';
import { parseSignersIn } from '../trust/import.ts';
import type { KnownSigner } from '../trust/known-signer.ts';
import { knownSigners } from '../trust/resolve.ts';
import { MAX_LIST_BYTES } from '../trust/signer.ts';
import { originOf } from '../trust/source.ts';
import { readTrustState, type TrustState, type TrustStore } from '../trust/state.ts';
import { isOlderThan } from '../trust/subscriptions.ts';
import { fileError, systemCode } from './file-errors.ts';
import { readInput } from './read-file.ts';
import { writeAtomically } from './write-file.ts';

/** A copy of a list this old may well lack a revocation. */
const STALE_DAYS = 7;
/** A lock is held for one read and one write, so one this old was left by a killed process. */
const ABANDONED_LOCK_MS = 30_000;
const LOCK_POLL_MS = 25;

export const trustStore: TrustStore = {
  read: readStore,
  update: (change) =>
    locked(async () => {
      const text = `${safeJson(change(await readStore()), 2)}\n`;
      await writeAtomically(trustStorePath(), text, { overwrite: true, mode: 0o600 });
    }),
};

export function trustStorePath(): string {
  const { METASEAL_CONFIG_DIR, XDG_CONFIG_HOME, APPDATA } = process.env;
  const usual = (process.platform === 'win32' && APPDATA) || XDG_CONFIG_HOME || join(homedir(), '.config');
  return join(METASEAL_CONFIG_DIR || join(usual, 'metaseal'), 'trust.json');
}

/** The stored signers together with those in `trustFiles`. It fetches nothing, and stores nothing. */
export async function loadKnownSigners(
  trustFiles: string[],
  { store = true }: { store?: boolean } = {},
): Promise<{ signers: KnownSigner[]; warnings: string[] }> {
  let state = store ? await readStore() : readTrustState(undefined);
  for (const file of trustFiles) state = importSigners(state, await readSigners(file), basename(file));
  const warnings = state.subscriptions
    .filter((list) => isOlderThan(list, STALE_DAYS * 24))
    .map(
      ({ url, fetchedAt }) =>
        `The list from ${originOf(url)} dates from ${fetchedAt.slice(0, 10)}, and may lack a revocation. Run "metaseal trust refresh".`,
    );
  return { signers: knownSigners(state), warnings };
}

export async function readSigners(file: string): Promise<KnownSigner[]> {
  return parseSignersIn(file, await readInput(file, MAX_LIST_BYTES));
}

async function readStore(): Promise<TrustState> {
  const path = trustStorePath();
  const bytes = await readInput(path).catch((error: unknown) => {
    if (systemCode(error) !== 'file-not-found') throw error;
  });
  try {
    return readTrustState(bytes && parseJson(decodeText(bytes)));
  } catch (cause) {
    throw new MetasealError(systemCode(cause) ?? 'damaged-trust-store', `${path}: ${messageOf(cause)}`, { cause });
  }
}

/** Keeps a scheduled refresh from writing over a revocation that is made at the same moment. */
export async function locked(work: () => Promise<void>): Promise<void> {
  const lock = `${trustStorePath()}.lock`;
  try {
    await mkdir(dirname(lock), { recursive: true });
    while (!(await acquire(lock))) await sleep(LOCK_POLL_MS);
  } catch (error) {
    throw fileError('write', trustStorePath(), error);
  }
  try {
    await work();
  } finally {
    await rm(lock, { recursive: true, force: true });
  }
}

async function acquire(lock: string): Promise<boolean> {
  try {
    await mkdir(lock);
    return true;
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
    const held = await stat(lock).catch(() => undefined);
    if (held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_LOCK_MS)
      await rm(lock, { recursive: true, force: true });
    return false;
  }
}
