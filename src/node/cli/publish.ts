/** `metaseal publish`: writes sealed files into a folder for a static web host, and says so in a trust list. */
import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { Command } from 'commander';
import { MetasealError, messageOf } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { displayText } from '../../text/display.ts';
import { announce, LIST_NAME, publishedAddress } from '../../trust/announce.ts';
import { parseSigners } from '../../trust/import.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { MAX_LIST_BYTES, tidyName } from '../../trust/signer.ts';
import { systemPath } from '../file-names.ts';
import { readInput } from '../read-file.ts';
import { readSigners } from '../trust-store.ts';
import { writeAtomically } from '../write-file.ts';
import { addBulkOptions, batchOf, runBulk, type Batch } from './bulk.ts';
import { failureOf } from './failure.ts';
import { examples } from './help.ts';
import type { PublishReply } from './jobs.ts';
import { summary } from './records.ts';
import { EXIT, print, printLines, printProblem } from './terminal.ts';

interface PublishFlags {
  key: string;
  out: string;
  address?: string;
  list?: string;
  name?: string;
  withLocation?: boolean;
  jobs: number;
}

export function registerPublish(program: Command): void {
  const command = program
    .command('publish')
    .description('write sealed files into a folder of originals, for any static web host')
    .requiredOption('-k, --key <file>', 'your public key: files that another key sealed are refused')
    .requiredOption('-o, --out <folder>', 'the folder to upload; what it holds already stays')
    .option('--address <url>', 'where the folder will be; by default, wherever it lies from the trust list')
    .option('--list <file>', `the trust list to write or add to (default: ${LIST_NAME} in the folder)`)
    .option('--name <name>', 'your name, if the list does not have your key yet')
    .option('--with-location', 'also publish files that say where they were taken');
  addBulkOptions(command)
    .addHelpText(
      'after',
      examples(
        'metaseal publish sealed --key keys/public.pem --out originals --address https://example.org/originals',
        'metaseal publish sealed --key keys/public.pem --out site/originals --list site/.well-known/metaseal.json',
      ),
    )
    .action(async (paths: string[], flags: PublishFlags) => publish(await batchOf(paths), flags));
}

async function onlySigner(file: string): Promise<KnownSigner> {
  const signers = await readSigners(file);
  if (signers.length === 1) return signers[0];
  throw new MetasealError(
    'several-keys',
    `${file} holds ${signers.length} keys. Name a file with your public key alone.`,
  );
}

/** An address that the list has already stays, unless another is given. */
async function listText(path: string, signer: KnownSigner, { out, address }: PublishFlags): Promise<string> {
  const typed = address === undefined ? undefined : publishedAddress(address);
  const steps = relative(dirname(path), out).split(sep).filter(Boolean).map(encodeURIComponent);
  const beside = `${['.', ...steps].join('/')}/`;
  if (!existsSync(systemPath(path))) return announce({ ...signer, originals: typed ?? beside });
  try {
    const earlier = decodeText(await readInput(path, MAX_LIST_BYTES));
    const kept = parseSigners(earlier).find(({ publicKey }) => publicKey === signer.publicKey)?.originals;
    return announce({ ...signer, originals: typed ?? kept ?? beside }, earlier);
  } catch (cause) {
    throw new MetasealError(failureOf(cause).code, `${path}: ${messageOf(cause)}`, { cause });
  }
}

async function publishOne(file: PublishReply, signer: KnownSigner, flags: PublishFlags): Promise<string> {
  if (file.publicKey !== signer.publicKey) {
    throw new MetasealError('other-signer', `Another key than the one in ${flags.key} sealed this. Leave it out.`);
  }
  if (file.location && !flags.withLocation) {
    throw new MetasealError(
      'holds-location',
      'This file may say where it was taken, and anyone with a copy of the picture could fetch it. Seal it again with --strip-location, or add --with-location.',
    );
  }
  // The name comes from the seal, so whatever has it already is this picture, or a damaged upload of it.
  const path = join(flags.out, file.name);
  await writeAtomically(path, file.bytes, { overwrite: true });
  return path;
}

async function publish(batch: Batch, flags: PublishFlags): Promise<void> {
  const found = await onlySigner(flags.key);
  const signer = { ...found, name: tidyName(flags.name) ?? found.name };
  const list = flags.list ?? join(flags.out, LIST_NAME);
  const text = await listText(list, signer, flags);

  const tally = await runBulk(batch, {
    jobs: flags.jobs,
    outputFolder: flags.out,
    work: ({ path }, run) => run('publish', { path }),
    async finish(outcome) {
      const { path } = outcome.input;
      try {
        if ('failure' in outcome) throw new MetasealError(outcome.failure.code, outcome.failure.message);
        const written = await publishOne(outcome.result, signer, flags);
        if (outcome.result.location) printProblem('warning', `${path} may say where it was taken, and is published.`);
        await printLines([`published  ${displayText(path)} as ${displayText(written)}`]);
        return 'published';
      } catch (error) {
        printProblem('error', `${path}: ${failureOf(error).message}`);
        return 'error';
      }
    },
  });

  if (tally.has('error')) process.exitCode = EXIT.error;
  if (!batch.single) await print(summary(tally));
  if (!tally.has('published')) return;
  await writeAtomically(list, text, { overwrite: true });
  await printLines([
    `Wrote ${displayText(list)}, which says where the originals are.`,
    `Upload it and ${displayText(flags.out)}. Whoever subscribes to that list can then compare copies with them.`,
  ]);
}
