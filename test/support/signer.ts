/** A signer for tests of the command line: a key pair, and folders that already hold its files. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { keyFingerprint } from '../../src/trust/keys/key.ts';
import { privateKeyPem, publicKeyPem } from '../../src/trust/keys/write.ts';
import { seededKeys } from './seeded.ts';
import { tempFolder } from './temp-folder.ts';

export const { privateKey, publicKey } = seededKeys('test signer');
export const fingerprint = keyFingerprint(publicKey);

/** A temporary folder with private.pem, public.pem and `files`. */
export function signerFolder(files: Record<string, Uint8Array | string> = {}): string {
  const folder = tempFolder();
  const all = { 'private.pem': privateKeyPem(privateKey), 'public.pem': publicKeyPem(publicKey), ...files };
  for (const [name, content] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
