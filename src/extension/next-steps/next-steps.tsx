/** A fact-checker's next steps on any result: the file's metadata, reverse search and a magnifier. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { factRows } from '../../pipeline/credentials/rows.ts';
import { t } from '../base/ui/i18n.ts';
import { fromFile } from '../credentials/absence.ts';
import { Rows } from '../credentials/rows.tsx';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';
import { Magnifier } from './magnifier.tsx';
import { ReverseSearch } from './reverse-search.tsx';
import './next-steps.css';

export function NextSteps({ check }: { check: CheckRecord & Partial<Check> }): JSX.Element | null {
  const [open, setOpen] = useState(false);
  const { preview, fileUrl, examination } = check;
  if (!preview) return null;
  const { metadata } = examination;
  return (
    <details class="details next-steps" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{t('steps_title')}</summary>
      {/* Unfolded, it decodes the whole file. */}
      {open && (
        <div class="stack">
          <section>
            <h3>{t('credentials_metadata')}</h3>
            <p class="muted small">
              {t(metadata ? 'credentials_metadata_unsigned' : fromFile(check) ? 'steps_no_metadata' : 'steps_no_file')}
            </p>
            {metadata && <Rows rows={factRows(metadata, t)} />}
          </section>
          <ReverseSearch check={check} />
          <Magnifier file={fileUrl} preview={preview} />
        </div>
      )}
    </details>
  );
}
