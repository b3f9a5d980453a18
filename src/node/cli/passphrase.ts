/** Gets a key's passphrase without putting it on the command line, where other users could read it. */
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { Option } from 'commander';
import { MetasealError } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { MAX_KEY_BYTES } from '../../trust/keys/parse.ts';
import { readInput } from '../read-file.ts';
import { EXIT, Stopped } from './terminal.ts';

export const passphraseOption = (): Option =>
  new Option('--passphrase-file <file>', "read the key's passphrase from a file (else METASEAL_PASSPHRASE, else ask)");

/** The file's first line, else the environment's, else typed at a terminal: twice for a new key. */
export async function getPassphrase(file: string | undefined, key: 'new' | 'existing'): Promise<string> {
  if (file) return decodeText(await readInput(file, MAX_KEY_BYTES)).split(/\r?\n/)[0];
  if (process.env.METASEAL_PASSPHRASE) return process.env.METASEAL_PASSPHRASE;
  if (!process.stdin.isTTY) {
    throw new MetasealError(
      'passphrase-needed',
      'An encrypted key needs its passphrase. Give --passphrase-file FILE, or set METASEAL_PASSPHRASE.',
    );
  }
  const passphrase = await askUnseen('Passphrase: ');
  if (key === 'existing' || passphrase === (await askUnseen('Once more: '))) return passphrase;
  throw new MetasealError('passphrases-differ', 'The two passphrases differ. Try again.');
}

async function askUnseen(prompt: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write(prompt);
  try {
    return await new Promise((resolve, reject) => {
      lines.once('line', resolve).once('close', () => reject(new Stopped(EXIT.interrupted)));
    });
  } finally {
    lines.close();
    process.stderr.write('\n');
  }
}
