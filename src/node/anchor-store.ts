/** Keeps the command line's C2PA anchors and refreshed lists in `c2pa.json`, beside its signers. */
import { dirname, join } from 'node:path';
import { MetasealError, messageOf } from '../errors.ts';
import { readSavedAnchors, type SavedAnchors } from '../provenance/c2pa/anchors.ts';
import { parseCertificates, type Certificate } from '../provenance/c2pa/certificate.ts';
import { decodeText } from '../text/decode.ts';
import { safeJson } from '../text/display.ts';
import { parseJson } from '../text/json.ts';
import { MAX_LIST_BYTES } from '../trust/signer.ts';
import { systemCode } from './file-errors.ts';
import { readInput } from './read-file.ts';
import { locked, trustStorePath } from './trust-store.ts';
import { writeAtomically } from './write-file.ts';

const storePath = (): string => join(dirname(trustStorePath()), 'c2pa.json');

export async function readAnchorStore(): Promise<SavedAnchors> {
  const bytes = await readInput(storePath()).catch((error: unknown) => {
    if (systemCode(error) !== 'file-not-found') throw error;
  });
  return naming(storePath(), () => readSavedAnchors(bytes && parseJson(decodeText(bytes))));
}

export function updateAnchorStore(change: (saved: SavedAnchors) => SavedAnchors): Promise<void> {
  return locked(async () => {
    const text = `${safeJson(change(await readAnchorStore()), 2)}\n`;
    await writeAtomically(storePath(), text, { overwrite: true, mode: 0o600 });
  });
}

export async function readCertificates(files: readonly string[]): Promise<Certificate[]> {
  const certificates: Certificate[] = [];
  for (const file of files) {
    const bytes = await readInput(file, MAX_LIST_BYTES);
    certificates.push(...naming(file, () => parseCertificates(bytes)));
  }
  return certificates;
}

function naming<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (cause) {
    throw new MetasealError(systemCode(cause) ?? 'damaged-anchor-store', `${path}: ${messageOf(cause)}`, { cause });
  }
}
