/** What `metaseal seal` says about each picture. */
import type { SealResult } from '../../pipeline/seal.ts';
import { describeCaptionSource } from '../../pipeline/verdict/wording.ts';
import { displayText, quoteText } from '../../text/display.ts';
import type { Failure } from './failure.ts';
import type { Layout } from './records.ts';
import { coloured, field, printLines, printProblem } from './terminal.ts';

type Sealed = { file: string; status: 'sealed'; out: string; signer: { fingerprint: string } } & Omit<
  SealResult,
  'bytes' | 'fingerprint'
>;

export type SealRecord =
  Sealed | { file: string; status: 'skipped'; out: string } | ({ file: string; status: 'error' } & Failure);

export function sealRecord(file: string, out: string, result: SealResult): SealRecord {
  const { format, caption, captionSource, date, fingerprint, modules, trials, warnings } = result;
  const psnr = Number(result.psnr.toFixed(2));
  const signer = { fingerprint };
  return { file, status: 'sealed', out, format, caption, captionSource, date, signer, modules, psnr, trials, warnings };
}

const ifSealed =
  (cell: (record: Sealed) => string | number) =>
  (record: SealRecord): string | number | undefined =>
    record.status === 'sealed' ? cell(record) : undefined;

function trialNames({ trials }: Sealed, survived: boolean, name: 'channel' | 'description'): string[] {
  return trials.filter((trial) => trial.survived === survived).map((trial) => trial[name]);
}

const COLUMNS: Layout<SealRecord>['columns'] = {
  file: ({ file }) => file,
  status: ({ status }) => status,
  out: (record) => (record.status === 'error' ? undefined : record.out),
  fingerprint: ifSealed(({ signer }) => signer.fingerprint),
  caption: ifSealed(({ caption }) => caption),
  caption_source: ifSealed(({ captionSource }) => captionSource),
  date: ifSealed(({ date }) => date),
  psnr: ifSealed(({ psnr }) => psnr),
  survived: ifSealed((record) => trialNames(record, true, 'channel').join(' ')),
  lost: ifSealed((record) => trialNames(record, false, 'channel').join(' ')),
  message: (record) =>
    record.status === 'error'
      ? record.message
      : ifSealed(({ warnings }) => warnings.map((w) => w.message).join(' '))(record),
};

/** A few lines for a picture on its own, and one line each among many. */
export function sealLayout(single: boolean): Layout<SealRecord> {
  const printText = async (record: SealRecord): Promise<void> => {
    if (record.status === 'error') return printProblem('error', `${record.file}: ${record.message}`);
    const paths = `${displayText(record.file)} -> ${displayText(record.out)}`;
    if (record.status === 'skipped') return printLines([`skipped ${paths} (it exists)`]);
    const headline = `${coloured('sealed', 'good')}  ${paths}`;
    await printLines(single ? [headline, ...details(record)] : [`${headline} (${brief(record)})`]);
    for (const { message } of record.warnings) printProblem('warning', `${record.file}: ${message}`);
  };
  return { toJson: (record) => record, columns: COLUMNS, printText };
}

function captionOf({ caption, captionSource }: Sealed): string {
  return caption ? `${quoteText(caption)}, ${describeCaptionSource(captionSource)}` : describeCaptionSource('none');
}

function brief(record: Sealed): string {
  const survived = `survived ${trialNames(record, true, 'channel').length} of ${record.trials.length} trials`;
  return `${record.psnr.toFixed(1)} dB; ${survived}; ${captionOf(record)}`;
}

function details(record: Sealed): string[] {
  const list = (label: string, survived: boolean): string[] =>
    trialNames(record, survived, 'description').flatMap((trial, index) => field(index === 0 ? label : '', trial));
  return [
    ...field('Caption', captionOf(record)),
    ...field('Key', record.signer.fingerprint),
    ...field('Quality', `${record.psnr.toFixed(1)} dB PSNR against the original`),
    ...list('Survived', true),
    ...list('Lost in', false),
  ];
}
