/** The `metaseal trust` commands that act on single signers and on files of them. */
import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { MetasealError } from '../../errors.ts';
import { displayText, safeJson } from '../../text/display.ts';
import { importSigners, removeSigner, setName, setTrust } from '../../trust/changes.ts';
import { EXPORT_FORMATS, writeSigners, type ExportFormat } from '../../trust/export.ts';
import { findSigner } from '../../trust/find.ts';
import { parseSigners } from '../../trust/import.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { exportableSigners, resolveSigners } from '../../trust/resolve.ts';
import { fingerprintOf, type Trust } from '../../trust/signer.ts';
import type { TrustState } from '../../trust/state.ts';
import { readSigners, trustStore, trustStorePath } from '../trust-store.ts';
import { writeAtomically } from '../write-file.ts';
import { print, printLines } from './terminal.ts';
import { signerLines, subscriptionLines } from './trust-text.ts';

export async function list({ json }: { json?: boolean }): Promise<void> {
  const state = await trustStore.read();
  const signers = resolveSigners(state);
  if (json) return printLines(signers.map((signer) => safeJson({ fingerprint: fingerprintOf(signer), ...signer })));
  const lines = [...signers.flatMap(signerLines), ...state.subscriptions.flatMap(subscriptionLines)];
  if (lines.length === 0)
    lines.push('You trust nobody yet. Start with "metaseal trust add" or "metaseal trust subscribe".');
  await printLines([...lines, `Stored in ${displayText(trustStorePath())}`]);
}

export async function decide(typed: string, trust: Trust, name?: string): Promise<void> {
  const signer = await identify(typed);
  const { publicKey } = signer;
  if (signer.fromFile && signer.trust === 'revoked' && trust === 'trusted') {
    throw new MetasealError('revoked-by-list', `${displayText(typed)} marks this key as revoked. Use "trust import".`);
  }
  await change([publicKey], (state) => {
    const known = signer.fromFile ? importSigners(state, [signer], basename(typed)) : state;
    return setTrust(name === undefined ? known : setName(known, publicKey, name), publicKey, trust);
  });
}

export async function rename(typed: string, name: string): Promise<void> {
  const { publicKey } = await identify(typed);
  await change([publicKey], (state) => setName(state, publicKey, name));
}

export async function remove(typed: string): Promise<void> {
  const signer = await identify(typed);
  await change([signer.publicKey], (state) => {
    // This throws for a key file that was never added.
    findSigner(resolveSigners(state), fingerprintOf(signer));
    return removeSigner(state, signer.publicKey);
  });
  await printLines([`Removed your entry for ${fingerprintOf(signer)}`]);
}

export async function importFiles(files: string[]): Promise<void> {
  const lists = await Promise.all(files.map(readSigners));
  await change(
    lists.flat().map(({ publicKey }) => publicKey),
    (state) => lists.reduce((next, signers, index) => importSigners(next, signers, basename(files[index])), state),
  );
}

interface ExportOptions {
  format?: ExportFormat;
  out?: string;
  all?: boolean;
  force?: boolean;
}

export async function exportFile({ format, out, all = false, force }: ExportOptions): Promise<void> {
  const byName = EXPORT_FORMATS.find((name) => extname(out ?? '').toLowerCase() === `.${name}`);
  const text = writeSigners(exportableSigners(await trustStore.read(), all), format ?? byName ?? 'json');
  if (out === undefined) return print(text);
  await writeAtomically(out, text, { overwrite: force });
  await printLines([`Wrote ${displayText(out)}`]);
}

/** Prints the signers as they stand afterwards, which a revocation can make other than was asked. */
export async function change(keys: string[], apply: (state: TrustState) => TrustState): Promise<void> {
  await trustStore.update(apply);
  const changed = new Set(keys);
  const signers = resolveSigners(await trustStore.read());
  await printLines(signers.filter(({ publicKey }) => changed.has(publicKey)).flatMap(signerLines));
}

async function identify(typed: string): Promise<KnownSigner & { fromFile?: boolean }> {
  // The key as `verify --json` prints it.
  if (/^04[0-9a-f]{128}$/i.test(typed)) return parseSigners(typed)[0];
  if (!existsSync(typed)) return findSigner(resolveSigners(await trustStore.read()), typed);
  const signers = await readSigners(typed);
  if (signers.length === 1) return { ...signers[0], fromFile: true };
  throw new MetasealError(
    'several-keys',
    `${displayText(typed)} holds ${signers.length} keys. Name one signer, or add them all with "metaseal trust import".`,
  );
}
