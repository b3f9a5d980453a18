/** An audit's results, with their filters. They are judged as they are shown, so trust applies at once. */
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { judge, type Signer, type Verdict } from '../../pipeline/verdict/verdict.ts';
import { statusLabel } from '../../pipeline/verdict/wording.ts';
import { displayText, shortFingerprint } from '../../text/display.ts';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { aiGroup, credentialsGroup } from '../credentials/chips.tsx';
import { saveAudit } from '../report/save.ts';
import { describeCheck } from '../result/describe.ts';
import type { CheckRecord } from '../result/record.ts';
import { useKnownSigners } from '../trust/use-trust.ts';
import type { Audit } from './audit.ts';
import { Row } from './row.tsx';

interface Judged {
  record: CheckRecord;
  verdict: Verdict;
  /** The verdict in a word or two. */
  label: string;
}

/** What a filter groups a verdict under, and the group's label. */
type Grouping = (result: Judged) => [value: string, label: string] | undefined;

/** An amber row does not count among the verified. */
const byVerdict: Grouping = ({ verdict, label }) => [
  label === statusLabel(verdict.status, t) ? verdict.status : label,
  label,
];
const bySigner: Grouping = ({ verdict }) =>
  'signer' in verdict ? [verdict.signer.fingerprint, signerLabel(verdict.signer)] : undefined;

/** By the key of each filter's label. */
const FILTERS: Record<string, Grouping> = {
  audit_filter_verdict: byVerdict,
  audit_filter_signer: bySigner,
  credentials_filter: ({ record }) => credentialsGroup(record),
  credentials_filter_ai: ({ record }) => aiGroup(record),
};

export function Results({ audit, onError }: { audit: Audit; onError: (error: unknown) => void }): JSX.Element {
  const { signers } = useKnownSigners();
  const [chosen, setChosen] = useState<Record<string, string | undefined>>({});
  // Each row is built once for each state of trust: Preact skips an element that it has seen before.
  const built = useMemo(() => new WeakMap<CheckRecord, Judged & { row: JSX.Element }>(), [signers]);

  const results = audit.items.flatMap((item, index) => {
    const { record } = item;
    if (!record) return [];
    let result = built.get(record);
    if (!result) {
      const verdict = judge(record.examination.finding, signers ?? []);
      result = {
        record,
        verdict,
        label: describeCheck(record, verdict).label,
        row: <Row key={index} tab={audit.tab} item={item} record={record} verdict={verdict} onError={onError} />,
      };
      built.set(record, result);
    }
    return [result];
  });
  const shown = results.filter((result) =>
    Object.entries(FILTERS).every(([name, grouping]) => !chosen[name] || grouping(result)?.[0] === chosen[name]),
  );
  const records = shown.map(({ record }) => record);

  return (
    <>
      <div class="filters">
        {Object.entries(FILTERS).map(([name, grouping]) => (
          <Filter
            key={name}
            label={t(name)}
            results={results}
            grouping={grouping}
            value={chosen[name] ?? ''}
            onChange={(value) => setChosen((now) => ({ ...now, [name]: value }))}
          />
        ))}
      </div>
      <div class="row">
        {(['csv', 'json'] as const).map((format) => (
          <button
            key={format}
            type="button"
            class="quiet small"
            disabled={records.length === 0}
            onClick={() => saveAudit(records, format).catch(onError)}
          >
            <Icon name="download" />
            {t(`audit_export_${format}`)}
          </button>
        ))}
      </div>
      <ul class="results" aria-label={t('audit_results')}>
        {shown.map(({ row }) => row)}
      </ul>
      {results.length > 0 && shown.length === 0 && <p class="muted">{t('audit_no_match')}</p>}
      <p class="muted small">{t('audit_quick')}</p>
    </>
  );
}

interface FilterProps {
  label: string;
  results: Judged[];
  grouping: Grouping;
  value: string;
  onChange: (value: string) => void;
}

function Filter({ label, results, grouping, value, onChange }: FilterProps): JSX.Element {
  const groups = new Map<string, { label: string; count: number }>();
  for (const [key, name] of results.map(grouping).filter((group) => group !== undefined)) {
    groups.set(key, { label: name, count: (groups.get(key)?.count ?? 0) + 1 });
  }
  // A change of trust can empty the chosen group, and an unseen filter would hide every row.
  if (value && !groups.has(value)) onChange('');
  return (
    <label class="field">
      <span class="muted small">{label}</span>
      <select value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        <option value="">{t('audit_all')}</option>
        {[...groups].map(([key, group]) => (
          <option key={key} value={key}>
            {t('audit_option', group)}
          </option>
        ))}
      </select>
    </label>
  );
}

function signerLabel({ name, fingerprint }: Signer): string {
  return name ? displayText(name) : t('ui_unnamed_key', { fingerprint: shortFingerprint(fingerprint) });
}
