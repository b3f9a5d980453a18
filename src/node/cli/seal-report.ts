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
  const { format, caption, captionSource, date, fingerprint, modules, sealFormat, trials, warnings } = result;
  const psnr = Number(result.psnr.toFixed(2));
  const signer = { fingerprint };
  return {
    file,
    status: 'sealed',
    out,
    format,
    caption,
    captionSource,
    date,
    signer,
    modules,
    sealFormat,
    psnr,
    trials,
    warnings,
  };
}

const ifSealed =
  (cell: (record: Sealed) => string | number) =>
  (record: SealRecord): string | number | undefined =>
    record.status === 'sealed' ? cell(record) : undefined;

type Trial = Sealed['trials'][number];

const OUTCOMES = {
  survived: ({ survived }: Trial) => survived,
  lost: ({ survived }: Trial) => !survived,
  proven: ({ proven }: Trial) => proven,
  named: ({ survived, proven }: Trial) => survived && !proven,
};

function trialNames({ trials }: Sealed, outcome: keyof typeof OUTCOMES, name: 'channel' | 'description'): string[] {
  return trials.filter(OUTCOMES[outcome]).map((trial) => trial[name]);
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
  survived: ifSealed((record) => trialNames(record, 'survived', 'channel').join(' ')),
  lost: ifSealed((record) => trialNames(record, 'lost', 'channel').join(' ')),
  message: (record) =>
    record.status === 'error'
      ? record.message
      : ifSealed(({ warnings }) => warnings.map((w) => w.message).join(' '))(record),
  proven: ifSealed((record) => trialNames(record, 'proven', 'channel').join(' ')),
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
  const survived = `survived ${trialNames(record, 'survived', 'channel').length} of ${record.trials.length} trials`;
  const proven = record.sealFormat === 1 ? '' : `, proven in ${trialNames(record, 'proven', 'channel').length}`;
  return `${record.psnr.toFixed(1)} dB; ${survived}${proven}; ${captionOf(record)}`;
}

function details(record: Sealed): string[] {
  const list = (label: string, outcome: keyof typeof OUTCOMES): string[] =>
    trialNames(record, outcome, 'description').flatMap((trial, index) => field(index === 0 ? label : '', trial));
  return [
    ...field('Caption', captionOf(record)),
    ...field('Key', record.signer.fingerprint),
    ...field('Quality', `${record.psnr.toFixed(1)} dB PSNR against the original`),
    ...list('Proven', 'proven'),
    ...list(record.sealFormat === 1 ? 'Survived' : 'Named', 'named'),
    ...list('Lost in', 'lost'),
  ];
}
