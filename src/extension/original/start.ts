/** The ways in which a comparison starts. Only a request of the user, or their standing choice, fetches anything. */
import { unlessMalformed } from '../../image/files/bytes.ts';
import { MAX_FILE_BYTES } from '../../image/files/limits.ts';
import { sealIdOf, sealsNamedIn } from '../../pipeline/original/candidates.ts';
import { addressOf } from '../../pipeline/original/fetch.ts';
import { sealToCompare, wasCompared } from '../../pipeline/original/outcome.ts';
import { manifestBytes } from '../../provenance/c2pa/blocks.ts';
import type { SealIdentity } from '../../provenance/c2pa/seal-binding.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';
import { readKnownSigners } from '../trust/store.ts';
import { runComparison } from './messages.ts';
import { isSameChoice, readStandingChoices, type StandingChoice } from './standing.ts';

/** The seal of a check to which an original could still add something. */
export function awaitingOriginal({ examination }: CheckRecord): SealIdentity | undefined {
  return wasCompared(examination.original) ? undefined : sealToCompare(examination.finding);
}

/** Undefined unless a trusted signer says where the seal's original is. */
export function hostOf(seal: SealIdentity, signers: readonly KnownSigner[]): StandingChoice | undefined {
  const address = addressOf(seal, signers);
  return address instanceof URL ? { publicKey: seal.publicKey, host: address.host } : undefined;
}

export async function compareWithFile(check: Check, file: File): Promise<void> {
  const url = URL.createObjectURL(file);
  try {
    await sendToOffscreen(runComparison, { check, from: { url, name: file.name } });
  } finally {
    URL.revokeObjectURL(url);
  }
}

export async function compareWithPublished(check: Check): Promise<void> {
  const signers = (await readKnownSigners()).filter(
    ({ publicKey }) => publicKey === awaitingOriginal(check)?.publicKey,
  );
  await sendToOffscreen(runComparison, { check, from: { signers } });
}

export async function followStandingChoice(check: Check): Promise<void> {
  const [seal, choices] = [awaitingOriginal(check), await readStandingChoices()];
  if (!seal || !check.fileUrl || choices.length === 0) return;
  const host = hostOf(seal, await readKnownSigners());
  if (host && choices.some((choice) => isSameChoice(choice, host))) await compareWithPublished(check);
}

/** Whether a file that was dropped on a result is meant as its original, and not as the next picture to check. */
export async function claimsToBeOriginal(check: Check, file: File): Promise<boolean> {
  const seal = awaitingOriginal(check);
  if (!seal || !check.fileUrl || file.size > MAX_FILE_BYTES) return false;
  const bytes = new Uint8Array(await file.arrayBuffer());
  return unlessMalformed(() => sealsNamedIn(manifestBytes(bytes)).includes(sealIdOf(seal.payload))) ?? false;
}
