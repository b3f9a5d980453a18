/** `metaseal anchors`: who makes Content Credentials trusted. And the flags of `verify` that say the same for one run. */
import type { Command } from 'commander';
import { MetasealError } from '../../errors.ts';
import { listDates, withAnchors, withoutAnchor, type Anchor } from '../../provenance/c2pa/anchors.ts';
import { downloadLists, LIST_HOST } from '../../provenance/c2pa/download.ts';
import { quoteText } from '../../text/display.ts';
import { readAnchorStore, readCertificates, updateAnchorStore } from '../anchor-store.ts';
import type { CredentialChoices } from '../credential-options.ts';
import { examples } from './help.ts';
import { printLines } from './terminal.ts';

const MIN_FINGERPRINT_DIGITS = 16;

export interface CredentialFlags extends Omit<CredentialChoices, 'anchors'> {
  anchor?: string[];
  trustStore: boolean;
}

export interface CredentialRequest extends CredentialChoices {
  /** Whether to use what `metaseal anchors` saved. */
  saved: boolean;
}

export function addCredentialFlags(command: Command): Command {
  const collect = (value: string, values: string[] = []): string[] => [...values, value];
  return command
    .option('--anchor <file>', 'trust Content Credentials under these certificates for this run; repeatable', collect)
    .option('--no-c2pa-lists', 'ignore the official and the interim C2PA trust list')
    .option('--fetch-credentials <host>', 'fetch remote Content Credentials from this host; repeatable', collect);
}

/** A bad file or a damaged store fails the run here, before any picture is read. */
export async function credentialRequest(flags: CredentialFlags): Promise<CredentialRequest> {
  const { anchor = [], c2paLists, fetchCredentials, trustStore: saved } = flags;
  if (saved) await readAnchorStore();
  const anchors = (await readCertificates(anchor)).map(({ der }) => der);
  return { anchors, c2paLists, fetchCredentials, saved };
}

export function registerAnchorCommands(program: Command): void {
  const anchors = program
    .command('anchors')
    .description('manage the trust lists and anchors for Content Credentials (C2PA)')
    .addHelpText('after', examples('metaseal anchors add newsroom-root.pem', 'metaseal anchors refresh'));
  const command = (name: string, description: string, example = ''): Command =>
    anchors
      .command(name)
      .description(description)
      .addHelpText('after', examples(`metaseal anchors ${name} ${example}`.trim()));

  command('list', 'show the lists with their dates, and your own anchors').action(list);
  command('add', 'trust the signers under a root, or one signer', 'newsroom-root.pem')
    .argument('<files...>', 'certificates, as PEM or DER')
    .action(add);
  command('remove', 'forget an anchor', '3fa291bc07d4e855')
    .argument('<anchor>', `its name, or ${MIN_FINGERPRINT_DIGITS} digits or more of its fingerprint`)
    .action(remove);
  command('refresh', `download the official and the interim list from ${LIST_HOST}`)
    .option('--from <address>', 'a mirror that holds the five files')
    .action(refresh);
}

function anchorLine({ fingerprint, name }: Pick<Anchor, 'fingerprint' | 'name'>): string {
  return `anchor     ${fingerprint} ${quoteText(name)}`;
}

async function list(): Promise<void> {
  const saved = await readAnchorStore();
  const { official, interim } = listDates(saved);
  await printLines([
    `list       official, as of ${official} (C2PA, CC BY 4.0)`,
    `list       interim, as of ${interim} (Content Authenticity Initiative, Apache 2.0)`,
    ...saved.anchors.map(anchorLine),
  ]);
}

async function add(files: string[]): Promise<void> {
  const certificates = await readCertificates(files);
  await updateAnchorStore((saved) => withAnchors(saved, certificates));
  await printLines(certificates.map(anchorLine));
}

async function remove(wanted: string): Promise<void> {
  const digits = wanted.replace(/[\s:]/g, '').toLowerCase();
  const found = (await readAnchorStore()).anchors.filter(
    ({ name, fingerprint }) =>
      name === wanted || (digits.length >= MIN_FINGERPRINT_DIGITS && fingerprint.startsWith(digits)),
  );
  if (found.length !== 1) {
    const cause = found.length === 0 ? 'No anchor is' : 'Several anchors are';
    throw new MetasealError(
      'bad-usage',
      `${cause} called "${wanted}". Give a fingerprint from "metaseal anchors list".`,
    );
  }
  await updateAnchorStore((saved) => withoutAnchor(saved, found[0].fingerprint));
  await printLines([`Removed ${quoteText(found[0].name)}`]);
}

async function refresh({ from }: { from?: string }): Promise<void> {
  const refreshed = await downloadLists(from);
  await updateAnchorStore((saved) => ({ ...saved, refreshed }));
  await list();
}
