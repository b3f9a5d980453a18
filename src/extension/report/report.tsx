/** One check as a printable HTML file that needs nothing else, runs nothing and fetches nothing. */
import type { JSX } from 'preact';
import { render } from 'preact-render-to-string';
import { wasCompared } from '../../pipeline/original/outcome.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { formatTime, t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { ReportClaims } from '../credentials/report-claims.tsx';
import { OriginalFindings } from '../original/findings.tsx';
import { describeCheck } from '../result/describe.ts';
import type { CheckRecord } from '../result/record.ts';
import { partOf } from '../result/seals.ts';
import type { Attachment } from './attachment.ts';
import { Recheck, SealFacts, SourceFacts } from './report-facts.tsx';
import { drawReportPictures, Pictures, QrCodes, type ReportPictures } from './report-pictures.tsx';
import style from './report.css?inline';

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

interface Seal {
  verdict: Verdict;
  pictures: ReportPictures;
}

interface Props {
  record: CheckRecord;
  /** The first is the check's own. */
  seals: Seal[];
  file?: Attachment;
}

export async function reportHtml(record: CheckRecord, verdicts: Verdict[], file?: Attachment): Promise<string> {
  const seals = await Promise.all(
    verdicts.map(async (verdict) => ({ verdict, pictures: await drawReportPictures(verdict, record.preview) })),
  );
  return `<!doctype html>\n${render(<Report {...{ record, seals, file }} />)}\n`;
}

function Report({ record, seals, file }: Props): JSX.Element {
  const [{ verdict, pictures }, ...others] = seals;
  const { headline, explanation, tone, proof, answers, notes: beside } = describeCheck(record, verdict);
  const notes = [
    ...(record.notes ?? []).map((note) => `source_note_${note}`),
    ...(record.method === 'capture' ? ['source_note_capture'] : []),
    ...(record.examination.picture?.animated ? ['note_animated'] : []),
    ...(record.examination.quick && !('signer' in verdict) ? ['note_quick'] : []),
  ];
  return (
    <html lang={t('ui_language')}>
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${t('report_title')}: ${headline}`}</title>
        <style dangerouslySetInnerHTML={{ __html: style }} />
      </head>
      <body>
        <main>
          <p class="muted">{`${t('report_title')} · ${formatTime(record.checkedAt, 'UTC')}`}</p>
          <h1 data-tone={tone} data-status={verdict.status}>
            {headline}
          </h1>
          <p>
            <Untrusted text={explanation} />
          </p>
          {proof && <p class="proof">{proof}</p>}
          {others.length > 0 && <p class="note">{t('report_several', { count: seals.length })}</p>}
          {beside.map((note) => (
            <p class="note">{note}</p>
          ))}
          {notes.map((note) => (
            <p class="note">{t(note)}</p>
          ))}
          {answers.length > 0 && (
            <dl class="answers">
              {answers.map(({ question, answer, tone }) => (
                <div>
                  <dt>{question}</dt>
                  <dd data-tone={tone}>{answer}</dd>
                </div>
              ))}
            </dl>
          )}
          <Pictures verdict={verdict} pictures={pictures} parts={seals.map((seal) => partOf(seal.verdict))} />
          <OriginalFindings record={record} whole />
          <SourceFacts record={record} />
          <SealFacts verdict={verdict} />
          <ReportClaims record={record} />
          <QrCodes pictures={pictures} />
          {others.map((seal, index) => (
            <OtherSeal record={record} seal={seal} number={index + 2} />
          ))}
          <Recheck
            verdict={verdict}
            file={file}
            qr={pictures.clean}
            original={wasCompared(record.examination.original)}
          />
          <p class="muted limits">{t('report_limits')}</p>
        </main>
      </body>
    </html>
  );
}

function OtherSeal({
  record,
  seal: { verdict, pictures },
  number,
}: {
  record: CheckRecord;
  seal: Seal;
  number: number;
}): JSX.Element {
  const { headline, explanation, tone, proof } = describeCheck(record, verdict);
  return (
    <section>
      <h2 data-tone={tone}>{`${t('seal_number', { number })}: ${headline}`}</h2>
      <p>{explanation}</p>
      {proof && <p class="proof">{proof}</p>}
      <Pictures verdict={verdict} pictures={{ ...pictures, picture: undefined }} parts={[]} />
      <SealFacts verdict={verdict} />
    </section>
  );
}
