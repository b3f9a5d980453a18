/** When `metaseal verify` asks the captioning model. It is slow, so it never holds up a verdict unasked. */
import { checkCaption, wantsFreshCaption, type FreshCaption } from '../../pipeline/fresh-caption.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { displayText } from '../../text/display.ts';
import { nodeCaptioner } from '../captioner.ts';
import { captionLines } from './caption-report.ts';
import { fileCaptioner, type FileCaptioner } from './file-captioner.ts';
import { isText, type RecordOptions } from './records.ts';
import { printLines, stopSignal } from './terminal.ts';

export interface CaptionFlags extends RecordOptions {
  pattern?: boolean;
  freshCaption?: boolean;
  captioner: boolean;
}

interface CaptionChecks {
  /** The check that belongs in a JSON or CSV record. For text, it is put off until every verdict is out. */
  consider(file: string, verdict: Verdict, sha256?: string): Promise<FreshCaption | undefined>;
  printDeferred(): Promise<void>;
}

export function captionChecks(single: boolean, flags: CaptionFlags): CaptionChecks {
  const deferred: [string, Verdict, string | undefined][] = [];
  const captioner = nodeCaptioner();
  let describe: Promise<FileCaptioner | undefined> | undefined;
  const check = (file: string, verdict: Verdict, sha256?: string): Promise<FreshCaption> =>
    checkCaption(
      verdict,
      async () => (await (describe ??= fileCaptioner(captioner)))?.(file, sha256),
      captioner.cosine,
    );
  // For a caption-only seal, a fresh caption is the only evidence about the content.
  const essential = (verdict: Verdict): boolean => !!flags.freshCaption || verdict.status === 'signature-only';

  return {
    async consider(file, verdict, sha256) {
      if (!flags.captioner || flags.pattern || !wantsFreshCaption(verdict)) return undefined;
      if (!isText(flags)) return flags.freshCaption ? check(file, verdict, sha256) : undefined;
      if (single || essential(verdict)) deferred.push([file, verdict, sha256]);
      return undefined;
    },
    async printDeferred() {
      for (const [file, verdict, sha256] of deferred) {
        stopSignal.throwIfAborted();
        const result = await check(file, verdict, sha256);
        if (result.state === 'no-captioner' && !essential(verdict)) continue;
        await printLines([
          ...(single ? [] : ['', displayText(file)]),
          ...captionLines(result, verdict).map((line) => `  ${line}`),
        ]);
      }
    },
  };
}
