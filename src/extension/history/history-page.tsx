/** The history page: past checks, judged by today's trust, to search, export and clear. */
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { judge, type Status, type Verdict } from '../../pipeline/verdict/verdict.ts';
import { STATUS_TONES, statusLabel } from '../../pipeline/verdict/wording.ts';
import { matcher } from '../../text/search.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { Page } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { ConfirmButton, LongList } from '../base/ui/section.tsx';
import { saveAudit } from '../report/save.ts';
import type { CheckRecord } from '../result/record.ts';
import { useKnownSigners } from '../trust/use-trust.ts';
import { HistoryRow } from './history-row.tsx';
import { clearHistory, MAX_HISTORY, pauseHistory, readHistory, removeFromHistory, watchHistory } from './store.ts';
import './history.css';

export function HistoryPage(): JSX.Element {
  const { value: history, error } = useStored(readHistory, watchHistory);
  const { signers, error: trustError } = useKnownSigners();
  const [query, setQuery] = useState('');
  const [status, setStatus] = useState('');
  const action = useAction();
  const count = useRef<HTMLParagraphElement>(null);

  const checks = useMemo(
    () =>
      (signers ? (history?.records ?? []) : []).map((record) => ({
        record,
        verdict: judge(record.examination.finding, signers ?? []),
      })),
    [history, signers],
  );
  const matches = matcher(query);
  const found = checks.filter((check) => (!status || check.verdict.status === status) && matches(searchable(check)));
  const exportAs = (format: 'csv' | 'json'): void =>
    action.run(() =>
      saveAudit(
        found.map(({ record }) => record),
        format,
      ),
    );
  /** The button that has the focus goes with what it deletes. */
  const deleting = (work: () => Promise<void>): void => action.run(() => work().then(() => count.current?.focus()));

  return (
    <Page title={t('ui_page_history')}>
      <div class="stack">
        <p class="muted intro">{t('history_intro', { count: MAX_HISTORY })}</p>
        <div class="row">
          <label class="choice grow">
            <input
              type="checkbox"
              checked={!history?.paused}
              onChange={({ currentTarget: { checked } }) => action.run(() => pauseHistory(!checked))}
            />
            {t('history_keep')}
          </label>
          <ConfirmButton
            label={t('history_clear')}
            question={t('history_clear_question')}
            onConfirm={() => deleting(clearHistory)}
          />
        </div>
      </div>
      <div class="stack">
        <div class="row fields" role="search">
          <label class="field grow">
            {t('history_search')}
            <input type="search" onInput={({ currentTarget }) => setQuery(currentTarget.value)} />
          </label>
          <label class="field">
            {t('history_verdict')}
            <select onChange={({ currentTarget }) => setStatus(currentTarget.value)}>
              <option value="">{t('history_all')}</option>
              {(Object.keys(STATUS_TONES) as Status[]).map((value) => (
                <option key={value} value={value}>
                  {statusLabel(value, t)}
                </option>
              ))}
            </select>
          </label>
        </div>
        <div class="row">
          <p ref={count} tabIndex={-1} class="muted grow focus-target" aria-live="polite">
            {t('history_count', { shown: found.length, total: checks.length })}
          </p>
          {(['csv', 'json'] as const).map((format) => (
            <button
              key={format}
              type="button"
              class="quiet"
              disabled={found.length === 0}
              onClick={() => exportAs(format)}
            >
              {t(`history_export_${format}`)}
            </button>
          ))}
        </div>
        <Outcome action={{ error: error ?? trustError ?? action.error }} />
        {history && signers && found.length === 0 && (
          <p class="empty">{t(checks.length > 0 ? 'history_no_match' : 'history_empty')}</p>
        )}
        <LongList items={found}>
          {({ record, verdict }) => (
            <HistoryRow
              key={record.id}
              record={record}
              verdict={verdict}
              onRemove={() => deleting(() => removeFromHistory(record.id))}
            />
          )}
        </LongList>
      </div>
    </Page>
  );
}

function searchable({ record, verdict }: { record: CheckRecord; verdict: Verdict }): (string | undefined)[] {
  const { pageUrl, imageUrl, fileName, sha256, checkedAt } = record;
  const signed = 'signer' in verdict ? [verdict.caption, verdict.signer.name, verdict.signer.fingerprint] : [];
  return [pageUrl, imageUrl, fileName, sha256, checkedAt.slice(0, 10), statusLabel(verdict.status, t), ...signed];
}
