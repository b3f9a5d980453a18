/** The flags of `metaseal seal` for Content Credentials. */
import type { Command } from 'commander';
import { chainFor, type CredentialOptions } from '../../pipeline/credentials/write.ts';
import type { PrivateKey } from '../../trust/keys/key.ts';
import { MAX_LIST_BYTES } from '../../trust/signer.ts';
import { readInput } from '../read-file.ts';

export interface SealCredentialFlags {
  credentials: boolean;
  certificate?: string;
}

export function addSealCredentialFlags(command: Command): Command {
  return command
    .option('--no-credentials', 'write no Content Credentials (C2PA)')
    .option('--certificate <file>', "the key's certificate chain for them, as PEM or DER (else a self-made one)");
}

/** A certificate that is not this key's fails the run here, before any picture is sealed. */
export async function credentialOptions(
  flags: SealCredentialFlags,
  privateKey: PrivateKey,
): Promise<CredentialOptions> {
  const certificate = flags.certificate === undefined ? undefined : await readInput(flags.certificate, MAX_LIST_BYTES);
  const options = { privateKey, credentials: flags.credentials, certificate };
  chainFor(options);
  return options;
}
