/** `metaseal verify`: checks pictures, and judges what it finds by the user's trust. */
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { REQUIRABLE } from '../../pipeline/verdict/proof.ts';
import { judge, type JudgeOptions } from '../../pipeline/verdict/verdict.ts';
import { loadKnownSigners } from '../trust-store.ts';
import { writeAtomically } from '../write-file.ts';
import { addCredentialFlags, credentialRequest, type CredentialFlags } from './anchors.ts';
import { addBulkOptions, batchOf, runBulk, type Batch, type Outcome } from './bulk.ts';
import { captionChecks, type CaptionFlags } from './caption-checks.ts';
import { failureOf } from './failure.ts';
import { examples } from './help.ts';
import type { VerifyReply } from './jobs.ts';
import { addOriginalFlags, originalRequest, type OriginalFlags } from './originals.ts';
import { oncePerPath } from './outputs.ts';
import { addRecordOptions, isText, recordPrinter, summary } from './records.ts';
import { EXIT, print, printProblem } from './terminal.ts';
import { verifyLayout } from './verify-report.ts';

interface VerifyFlags extends CaptionFlags, CredentialFlags, JudgeOptions, OriginalFlags {
  trust?: string[];
  trustStore: boolean;
  quick?: boolean;
  extractor?: string;
  evidence?: string;
  force?: boolean;
  jobs: number;
}

export function registerVerify(program: Command): void {
  const collect = (file: string, files: string[] = []): string[] => [...files, file];
  const command = program
    .command('verify')
    .description('check who sealed pictures, and whether they have changed')
    .option('-t, --trust <file>', 'trust the keys in a PEM, JWK or trust list for this run; repeatable', collect)
    .option('--no-trust-store', 'ignore what was saved with "metaseal trust" and "metaseal anchors"')
    .addOption(new Option('--require <proof>', 'a lower proof gives "partial"').choices(REQUIRABLE))
    .option('--pattern', 'the pictures show a bare QR code, such as one that a check recovered')
    .option('--quick', 'skip the search for cropped, turned or framed seals')
    .addOption(
      new Option('--extractor <file>', "where no seal is read, try the paper's authors' network (slow)").conflicts(
        'pattern',
      ),
    )
    .option('--evidence <folder>', 'write the QR, the changed regions and the signed picture there as PNG')
    .option('--force', 'replace evidence files that exist')
    .option('--fresh-caption', "compare every signed caption with the captioning model's")
    .option('--no-captioner', 'never ask the captioning model');
  addRecordOptions(addBulkOptions(addCredentialFlags(addOriginalFlags(command))))
    .addHelpText('after', '\nExits with 0 if every picture is verified, 1 for any other verdict, and 2 on an error.')
    .addHelpText(
      'after',
      examples(
        'metaseal verify photo.jpg --trust keys/public.pem --evidence evidence',
        'find uploads -name "*.jpg" | metaseal verify --trust team.json --csv > audit.csv',
        'metaseal verify repost.jpg --trust keys/public.pem --original originals',
        'metaseal verify --pattern qr.png --trust keys/public.pem',
      ),
    )
    .action(async (paths: string[], flags: VerifyFlags) => verify(await batchOf(paths), flags));
}

async function verify(batch: Batch, flags: VerifyFlags): Promise<void> {
  const { pattern, quick, evidence } = flags;
  const { signers, warnings } = await loadKnownSigners(flags.trust ?? [], { store: flags.trustStore });
  for (const warning of warnings) printProblem('warning', warning);
  const credentials = await credentialRequest(flags);
  const originals = await originalRequest(flags, signers);
  const printRecord = recordPrinter(flags, verifyLayout(batch.single));
  const saveEvidence = evidenceSaver(flags);
  const captions = captionChecks(batch.single, flags);
  const lookAgain =
    flags.extractor === undefined
      ? undefined
      : await (await import('./extractor.ts')).secondLook(flags.extractor, flags.jobs);

  const tally = await runBulk(batch, {
    jobs: flags.jobs,
    outputFolder: evidence,
    work: ({ path }, run) =>
      run('verify', { path, pattern, quick, credentials, originals, evidence: evidence !== undefined }),
    async finish(first) {
      const outcome = (await lookAgain?.(first)) ?? first;
      const { examination, sha256 }: VerifyReply =
        'result' in outcome ? outcome.result : { examination: { finding: { kind: 'error', ...outcome.failure } } };
      const verdict = judge(examination.finding, signers, flags);
      const others = examination.others?.map((finding) => judge(finding, signers, flags));
      const file = outcome.input.path;
      const [written, freshCaption] = [await saveEvidence(outcome), await captions.consider(file, verdict, sha256)];
      await printRecord({ file, sha256, examination, verdict, others, evidence: written, freshCaption });
      return verdict.status;
    },
  });

  if (tally.has('error')) process.exitCode = EXIT.error;
  else if (tally.size > 1 || !tally.has('verified')) process.exitCode ??= EXIT.notVerified;
  if (isText(flags) && !batch.single) await print(summary(tally));
  await captions.printDeferred();
}

/** Evidence that cannot be written fails the run, but the verdict is still reported. */
function evidenceSaver({
  evidence,
  force,
}: VerifyFlags): (outcome: Outcome<VerifyReply>) => Promise<string[] | undefined> {
  const claim = oncePerPath();
  return async (outcome) => {
    if (evidence === undefined || !('result' in outcome)) return undefined;
    const written: string[] = [];
    try {
      for (const { suffix, png } of outcome.result.evidence ?? []) {
        const path = join(evidence, outcome.input.name + suffix);
        claim(path);
        await writeAtomically(path, png, { overwrite: force });
        written.push(path);
      }
    } catch (error) {
      printProblem('error', failureOf(error).message);
      process.exitCode = EXIT.error;
    }
    return written;
  };
}
