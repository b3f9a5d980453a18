/** Fetches an original from where a trusted signer says that theirs are. The host learns which picture is checked. */
import { messageOf } from '../../errors.ts';
import { MAX_FILE_BYTES } from '../../image/files/limits.ts';
import { downloadWithin } from '../../provenance/c2pa/download.ts';
import type { SealIdentity } from '../../provenance/c2pa/seal-binding.ts';
import { clipText } from '../../text/clip.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { originalsFolder } from '../../trust/originals.ts';
import { publishedName, type Candidate } from './candidates.ts';
import type { UnusedOriginal } from './outcome.ts';

/** Enough for the largest file on a line of 14 Mbit/s. */
const TIMEOUT_MS = 60_000;

/** The address comes from the user's trust alone. A picture adds only the file's name, which is a hash. */
export function addressOf({ publicKey, payload }: SealIdentity, known: readonly KnownSigner[]): URL | UnusedOriginal {
  const entries = known.filter((entry) => entry.publicKey === publicKey);
  const trusted = entries.filter(({ trust }) => trust === 'trusted');
  if (trusted.length === 0 || entries.some(({ trust }) => trust === 'revoked')) return { state: 'untrusted' };
  const source = trusted.find(({ originals }) => originals !== undefined)?.originals;
  if (source === undefined) return { state: 'no-address' };
  const folder = originalsFolder(source);
  return folder ? new URL(publishedName(payload), folder) : { state: 'bad-address', source: clipText(source) };
}

export async function fetchOriginal(seal: SealIdentity, known: readonly KnownSigner[]): Promise<Candidate> {
  const address = addressOf(seal, known);
  if ('state' in address) return address;
  const source = address.href;
  try {
    return { source, bytes: await downloadWithin(source, MAX_FILE_BYTES, TIMEOUT_MS) };
  } catch (error) {
    const detail = clipText(messageOf(error)) ?? '';
    // Object stores answer 403 for a missing file.
    return /HTTP 4(03|04|10)\b/.test(detail)
      ? { state: 'not-published', source }
      : { state: 'unreachable', source, detail };
  }
}
