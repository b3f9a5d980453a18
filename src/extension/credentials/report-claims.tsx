/** A report's sections on Content Credentials, labels and metadata. */
import type { JSX } from 'preact';
import { credentialRows, factRows, labelLines } from '../../pipeline/credentials/rows.ts';
import { describeCredentials } from '../../pipeline/credentials/wording.ts';
import { t } from '../base/ui/i18n.ts';
import type { CheckRecord } from '../result/record.ts';
import { absenceOf } from './absence.ts';
import { Rows } from './rows.tsx';

export function ReportClaims({ record }: { record: CheckRecord }): JSX.Element {
  const { credentials, labels, metadata, finding } = record.examination;
  const absence = absenceOf(record);
  const wording = credentials && describeCredentials(credentials, t, finding);
  const codes = credentials?.codes.map((quoted) => ({ phrases: [{ quoted }] })) ?? [];
  return (
    <>
      {absence && <p class="muted">{t(absence)}</p>}
      {credentials && wording && (
        <section>
          <h2>{`${t('credentials_title')}: ${wording.label}`}</h2>
          <p>{wording.explanation}</p>
          <Rows
            rows={[
              ...credentialRows(credentials, t),
              ...(codes.length > 0 ? [{ name: t('credentials_codes'), lines: codes }] : []),
            ]}
          />
        </section>
      )}
      {labels && (
        <section>
          <h2>{t('credentials_labels')}</h2>
          <p>{t('cc_explain_label')}</p>
          <Rows rows={[{ name: t('credentials_label_says'), lines: labelLines(labels, t) }]} />
        </section>
      )}
      {metadata && (
        <section>
          <h2>{t('credentials_metadata')}</h2>
          <p>{t('credentials_metadata_unsigned')}</p>
          <Rows rows={factRows(metadata, t)} />
        </section>
      )}
    </>
  );
}
