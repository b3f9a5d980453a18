/** `metaseal keygen`: makes a signer's key pair. */
import { join } from 'node:path';
import type { Command } from 'commander';
import { MetasealError } from '../../errors.ts';
import { displayText, safeJson } from '../../text/display.ts';
import { generateKeyPair, keyFingerprint } from '../../trust/keys/key.ts';
import { encryptedPrivateKeyPem, privateKeyPem, publicKeyPem } from '../../trust/keys/write.ts';
import { refuseExisting, writeAtomically } from '../write-file.ts';
import { examples } from './help.ts';
import { getPassphrase, passphraseOption } from './passphrase.ts';
import { printLines } from './terminal.ts';

const OWNER_ONLY = 0o600;

interface KeygenOptions {
  out: string;
  encrypt?: boolean;
  passphraseFile?: string;
  force?: boolean;
  json?: boolean;
}

export function registerKeygen(program: Command): void {
  program
    .command('keygen')
    .description('make a key pair to seal with')
    .requiredOption('-o, --out <folder>', 'where to write private.pem and public.pem')
    .option('--encrypt', 'protect the private key with a passphrase')
    .addOption(passphraseOption().implies({ encrypt: true }))
    .option('--force', 'replace the keys in that folder; the old private key is lost for good')
    .option('--json', 'print the paths and the fingerprint as JSON')
    .addHelpText('after', examples('metaseal keygen --out keys', 'metaseal keygen --out keys --encrypt'))
    .action(keygen);
}

async function keygen({ out, encrypt, passphraseFile, force, json }: KeygenOptions): Promise<void> {
  const [privateFile, publicFile] = [join(out, 'private.pem'), join(out, 'public.pem')];
  if (!force) for (const path of [privateFile, publicFile]) await refuseExisting(path);
  const passphrase = encrypt ? await getPassphrase(passphraseFile, 'new') : undefined;
  if (passphrase === '') throw new MetasealError('empty-passphrase', 'The passphrase is empty. Choose a long one.');

  const { privateKey, publicKey } = generateKeyPair();
  const pem = passphrase ? await encryptedPrivateKeyPem(privateKey, passphrase) : privateKeyPem(privateKey);
  await writeAtomically(privateFile, pem, { overwrite: force, mode: OWNER_ONLY });
  await writeAtomically(publicFile, publicKeyPem(publicKey), { overwrite: force });

  const fingerprint = keyFingerprint(publicKey);
  if (json) return printLines([safeJson({ privateKey: privateFile, publicKey: publicFile, fingerprint })]);
  await printLines([
    `Private key  ${displayText(privateFile)} (keep it secret, and back it up)`,
    `Public key   ${displayText(publicFile)} (give it to those who verify)`,
    `Fingerprint  ${fingerprint}`,
  ]);
}
