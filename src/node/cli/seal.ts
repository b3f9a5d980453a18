/** `metaseal seal`: seals pictures, and writes each one only once its seal is known to hold. */
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { MetasealError } from '../../errors.ts';
import type { OutputFormat } from '../../image/files/codec.ts';
import { OUTPUT_FORMATS } from '../../image/files/format.ts';
import { checkQuality } from '../../image/files/quality.ts';
import type { SealResult, Strength } from '../../pipeline/seal.ts';
import { FORMATS as SEAL_FORMATS, NEWEST_FORMAT } from '../../provenance/statement.ts';
import type { PrivateKey } from '../../trust/keys/key.ts';
import { MAX_KEY_BYTES, parsePrivateKey } from '../../trust/keys/parse.ts';
import { readInput } from '../read-file.ts';
import { addBulkOptions, batchOf, runBulk, type Batch, type Outcome } from './bulk.ts';
import { NO_CAPTIONER_HINT } from './caption-report.ts';
import { failureOf, type Failure } from './failure.ts';
import { fileCaptioner } from './file-captioner.ts';
import { examples } from './help.ts';
import type { Input } from './inputs.ts';
import { destinationOf, formatOfOutput, oncePerPath, sealedName, type Destination } from './outputs.ts';
import { getPassphrase, passphraseOption } from './passphrase.ts';
import { addRecordOptions, isText, recordPrinter, summary, type RecordOptions } from './records.ts';
import { addSealCredentialFlags, credentialOptions, type SealCredentialFlags } from './seal-credentials.ts';
import { sealLayout, sealRecord, type SealRecord } from './seal-report.ts';
import { EXIT, print, printProblem } from './terminal.ts';

const STRENGTHS: Strength[] = ['subtle', 'default', 'strong'];
const FORMAT_NUMBERS = SEAL_FORMATS.map(String);

interface SealFlags extends SealCredentialFlags, RecordOptions {
  key: string;
  passphraseFile?: string;
  out?: string;
  outDir?: string;
  caption?: string;
  captioner: boolean;
  strength: Strength;
  sealFormat: string;
  format?: OutputFormat;
  quality?: number;
  stripLocation?: boolean;
  force?: boolean;
  skipExisting?: boolean;
  jobs: number;
}

export function registerSeal(program: Command): void {
  const command = program
    .command('seal')
    .description('hide a signed seal in pictures')
    .requiredOption('-k, --key <file>', 'the private key: PEM or JWK')
    .addOption(passphraseOption())
    .addOption(
      new Option(
        '-o, --out <file>',
        'where to write one picture, or "-" for standard output; its name picks the format',
      ).conflicts('outDir'),
    )
    .option('-d, --out-dir <folder>', 'where to write many, under their own names')
    .option('-c, --caption <text>', "the caption to sign (else the captioner's, else the file's description)")
    .option('--no-captioner', 'do not ask the captioning model')
    .addOption(new Option('--strength <level>', 'how hard to press').choices(STRENGTHS).default('default'))
    .addOption(
      new Option('--seal-format <number>', '1 is for verifiers that are not updated, and proves less')
        .choices(FORMAT_NUMBERS)
        .default(`${NEWEST_FORMAT}`),
    )
    .addOption(new Option('--format <format>', "the format to write (else the picture's own)").choices(OUTPUT_FORMATS))
    .option('--quality <1-100>', "for JPEG, WebP and AVIF (else fitted to the picture's own)", Number)
    .option('--strip-location', 'leave out the GPS position and place names')
    .option('--force', 'replace files that exist')
    .addOption(new Option('--skip-existing', 'pass over pictures whose output exists, to resume').conflicts('force'));
  addRecordOptions(addBulkOptions(addSealCredentialFlags(command)))
    .addHelpText(
      'after',
      examples(
        'metaseal seal photo.jpg --key keys/private.pem --out sealed.jpg --caption "Lisbon, 3 May"',
        'metaseal seal photos --key keys/private.pem --out-dir sealed --json',
      ),
    )
    .action(async (paths: string[], flags: SealFlags) => seal(await batchOf(paths), flags));
}

async function seal(batch: Batch, flags: SealFlags): Promise<void> {
  const { out, caption, strength, quality, stripLocation, force } = flags;
  checkQuality(quality);
  const outputOf = outputNamer(batch, flags);
  const format = out === undefined ? flags.format : formatOfOutput(out, flags.format);
  const destination = destinationOf(out, force);
  const signing = await credentialOptions(flags, await readPrivateKey(flags));
  const captioner = caption === undefined && flags.captioner ? await fileCaptioner() : undefined;
  const printRecord = recordPrinter(flags, sealLayout(batch.single));
  const claim = oncePerPath();
  let uncaptioned = false;

  const tally = await runBulk(batch, {
    jobs: flags.jobs,
    outputFolder: flags.outDir,
    async work(input, run) {
      claim(outputOf(input));
      await destination.check(outputOf(input));
      const warnings: Failure[] = [];
      const modelCaption = await captioner?.(input.path).catch(
        (error: unknown) => void warnings.push(failureOf(error)),
      );
      const result = await run('seal', {
        path: input.path,
        ...signing,
        sealFormat: SEAL_FORMATS[FORMAT_NUMBERS.indexOf(flags.sealFormat)],
        caption,
        modelCaption,
        strength,
        format,
        quality,
        stripLocation,
      });
      return { ...result, warnings: [...warnings, ...result.warnings] };
    },
    async finish(outcome) {
      const record = await save(outcome, outputOf(outcome.input), destination, flags);
      uncaptioned ||= record.status === 'sealed' && record.captionSource === 'none';
      await printRecord(record);
      return record.status;
    },
  });

  if (tally.has('error')) process.exitCode ??= EXIT.error;
  if (!isText(flags)) return;
  if (!batch.single) await print(summary(tally));
  if (uncaptioned && caption === undefined && flags.captioner && !captioner) printProblem('note', NO_CAPTIONER_HINT);
}

function outputNamer({ single }: Batch, { out, outDir, format }: SealFlags): (input: Input) => string {
  if (outDir) return ({ name }) => join(outDir, sealedName(name, format));
  if (out && single) return () => out;
  const cause = out ? '--out takes one picture.' : 'There is nowhere to write.';
  throw new MetasealError('bad-usage', `${cause} Give --out FILE for one picture, or --out-dir FOLDER for any number.`);
}

async function readPrivateKey({ key, passphraseFile }: SealFlags): Promise<PrivateKey> {
  const bytes = await readInput(key, MAX_KEY_BYTES);
  return parsePrivateKey(bytes).catch(async (error: unknown) => {
    if (failureOf(error).code !== 'passphrase-needed') throw error;
    return parsePrivateKey(bytes, await getPassphrase(passphraseFile, 'existing'));
  });
}

async function save(
  outcome: Outcome<SealResult>,
  out: string,
  destination: Destination,
  { skipExisting }: SealFlags,
): Promise<SealRecord> {
  const file = outcome.input.path;
  const failed = (failure: Failure): SealRecord =>
    skipExisting && failure.code === 'file-exists'
      ? { file, status: 'skipped', out }
      : { file, status: 'error', ...failure };
  if ('failure' in outcome) return failed(outcome.failure);
  return destination.write(out, outcome.result.bytes).then(
    () => sealRecord(file, out, outcome.result),
    (error: unknown) => failed(failureOf(error)),
  );
}
