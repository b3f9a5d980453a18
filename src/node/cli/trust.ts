/** `metaseal trust`: the commands that match the extension's settings page. */
import { type Command, Option } from 'commander';
import { EXPORT_FORMATS } from '../../trust/export.ts';
import { examples } from './help.ts';
import * as signers from './trust-signers.ts';
import * as lists from './trust-subscriptions.ts';

const SIGNER = 'a public key file, or the name or fingerprint (16 digits or more) of a known signer';
const SOURCE = "a publisher's domain, or the https:// address of a list";

export function registerTrustCommands(program: Command): void {
  const trust = program
    .command('trust')
    .description('name, trust and revoke signers, and subscribe to lists of them')
    .addHelpText('after', examples('metaseal trust add public.pem --name "Picture desk"', 'metaseal trust list'));
  const command = (name: string, description: string, example: string): Command =>
    trust
      .command(name)
      .description(description)
      .addHelpText('after', examples(`metaseal trust ${name} ${example}`.trim()));

  command('list', 'show the known signers and the subscriptions', '--json')
    .option('--json', 'print one object a line for each signer')
    .action(signers.list);
  command('add', 'trust a signer', 'public.pem --name "Picture desk"')
    .argument('<signer>', SIGNER)
    .option('--name <name>', 'what to call the signer')
    .action((signer: string, { name }: { name?: string }) => signers.decide(signer, 'trusted', name));
  command('name', 'name a signer, and leave their trust as it is', '3fa291bc07d4e855 "Night desk"')
    .argument('<signer>', SIGNER)
    .argument('<name>', 'the new name; an empty one removes yours')
    .action(signers.rename);
  command('untrust', 'stop trusting a signer or lift your revocation, and keep the name', '"Picture desk"')
    .argument('<signer>', SIGNER)
    .action((signer: string) => signers.decide(signer, 'untrusted'));
  command('revoke', 'mark a key as revoked, such as one that was stolen', 'stolen-public.pem')
    .argument('<signer>', SIGNER)
    .action((signer: string) => signers.decide(signer, 'revoked'));
  command('remove', 'forget your name and your decision for a signer', '"Picture desk"')
    .argument('<signer>', SIGNER)
    .action(signers.remove);
  command('import', 'add every signer in PEM, JWK or JSON trust list files', 'team.json')
    .argument('<files...>', 'the files to read')
    .action(signers.importFiles);
  command('export', 'write your signers as a trust list, PEM or JWK', '--out metaseal.json')
    .addOption(new Option('--format <format>', 'default: by the name of --out, else json').choices(EXPORT_FORMATS))
    .option('--out <file>', 'default: standard output')
    .option('--all', 'include the signers from subscriptions')
    .option('--force', 'replace an existing file')
    .action(signers.exportFile);
  command('subscribe', 'follow a list of signers', 'example.org').argument('<source>', SOURCE).action(lists.add);
  command('unsubscribe', 'stop following a list', 'example.org').argument('<source>', SOURCE).action(lists.remove);
  command('refresh', 'fetch every subscribed list again; one that fails keeps its last good copy', '').action(
    lists.refresh,
  );
}
