/** The circumstances of a check, folded away, and the buttons that save it as evidence. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../errors.ts';
import { detectFormat, EXTENSIONS } from '../../image/files/format.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { formatTime, t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { download } from '../base/ui/save-file.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { saveReport } from '../report/save.ts';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';

/** A check from this session, or a record from the history or an audit. */
export type ShownCheck = CheckRecord & Partial<Check>;

export function Details({ check, verdict }: { check: ShownCheck; verdict: Verdict }): JSX.Element | null {
  const [error, setError] = useState<string>();
  if (verdict.status === 'error' && !check.imageUrl && !check.fileName) return null;
  const attempt = (save: (check: ShownCheck) => Promise<void>) => () =>
    save(check).catch((cause: unknown) => setError(messageOf(cause)));
  return (
    <>
      <details class="details">
        <summary>{t('view_details')}</summary>
        <dl>
          {factsOf(check, verdict).map(([key, value]) => (
            <div key={key} data-fact={key}>
              <dt>{t(`view_${key}`)}</dt>
              <dd>
                <Untrusted text={value} />
              </dd>
            </div>
          ))}
        </dl>
      </details>
      {verdict.status !== 'error' && (
        <div class="row">
          <button type="button" onClick={attempt(saveReport)}>
            <Icon name="download" />
            {t('view_save_report')}
          </button>
          {check.fileUrl && check.method !== 'file' && (
            <button type="button" class="quiet" onClick={attempt(saveFile)}>
              {t('view_save_file')}
            </button>
          )}
        </div>
      )}
      {error && <p role="alert">{error}</p>}
    </>
  );
}

function factsOf(check: ShownCheck, verdict: Verdict): [string, string][] {
  const { examination, provider, notes } = check;
  const pixels = (size?: { width: number; height: number }): string | undefined =>
    size && t('view_pixels', { width: size.width, height: size.height });
  const facts = {
    source:
      check.sha256 && t(`source_${check.method}`) + (notes?.includes('larger') ? `. ${t('source_note_larger')}` : ''),
    address: check.imageUrl,
    page: check.pageUrl,
    file: check.fileName,
    size: pixels(examination.picture),
    sealed_size: pixels('signer' in verdict ? verdict.claim : undefined),
    checked: formatTime(check.checkedAt),
    sha256: check.sha256,
    model: examination.model,
    provider: provider && t(`engine_${provider}`),
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1]));
}

async function saveFile({ fileUrl = '', sha256 = '' }: ShownCheck): Promise<void> {
  const response = await fetch(fileUrl).catch(() => Promise.reject(new Error(t('view_file_gone'))));
  const file = await response.blob();
  const format = detectFormat(new Uint8Array(await file.arrayBuffer()));
  download(`metaseal-${sha256.slice(0, 12)}${EXTENSIONS[format][0]}`, file);
}
