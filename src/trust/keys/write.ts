/** Writes keys as the PEM files that `openssl` reads. */
import { encryptPkcs8 } from './encryption.ts';
import { spkiOf, type PrivateKey, type PublicKey } from './key.ts';
import { writePem } from './pem.ts';
import { writePkcs8 } from './structures.ts';

export function publicKeyPem(publicKey: PublicKey): string {
  return writePem({ label: 'PUBLIC KEY', der: spkiOf(publicKey) });
}

export function privateKeyPem(privateKey: PrivateKey): string {
  return writePem({ label: 'PRIVATE KEY', der: writePkcs8(privateKey) });
}

export async function encryptedPrivateKeyPem(privateKey: PrivateKey, passphrase: string): Promise<string> {
  return writePem({ label: 'ENCRYPTED PRIVATE KEY', der: await encryptPkcs8(privateKey, passphrase) });
}
