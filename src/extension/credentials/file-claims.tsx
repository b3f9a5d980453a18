/** A check's Content Credentials and unsigned labels. They are unfolded when the headline speaks of them. */
import type { JSX } from 'preact';
import { credentialRows, labelLines } from '../../pipeline/credentials/rows.ts';
import { describeCredentials, type Lead } from '../../pipeline/credentials/wording.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';
import { absenceOf } from './absence.ts';
import { FetchRemote } from './fetch-remote.tsx';
import { Rows } from './rows.tsx';
import './credentials.css';

interface Props {
  check: CheckRecord & Partial<Check>;
  lead: Lead;
  /** Takes the same file's examination with its remote manifest. */
  onFetched: (examination: Examination) => void;
}

export function FileClaims({ check, lead, onFetched }: Props): JSX.Element {
  const { credentials, labels, finding } = check.examination;
  const absence = absenceOf(check);
  const wording = credentials && describeCredentials(credentials, t, finding);
  const leads = lead.subject === 'credentials';
  return (
    <>
      {absence && (
        <p class="muted small" data-credentials="none">
          {t(absence)}
        </p>
      )}
      {credentials && wording && (
        // What a broken manifest says stays folded away, as nobody stands behind it.
        <details class="details credentials" open={leads && wording.attributable} data-credentials={credentials.state}>
          <summary>
            {t('credentials_title')}{' '}
            <span class="chip" data-tone={wording.tone}>
              <Icon name={wording.tone === 'neutral' ? 'info' : wording.tone} />
              {wording.label}
            </span>
          </summary>
          {!leads && <p class="small">{wording.explanation}</p>}
          <Rows rows={credentialRows(credentials, t)} />
          {credentials.state === 'remote' && <FetchRemote check={check} onFetched={onFetched} />}
        </details>
      )}
      {labels && (
        <details class="details labels" open={lead.subject === 'label'}>
          <summary>{t('credentials_labels')}</summary>
          {lead.subject !== 'label' && <p class="small">{t('cc_explain_label')}</p>}
          <Rows rows={[{ name: t('credentials_label_says'), lines: labelLines(labels, t) }]} />
        </details>
      )}
    </>
  );
}
