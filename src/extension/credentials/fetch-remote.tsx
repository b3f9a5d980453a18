/** The button that fetches a remote manifest. Nothing else ever does. */
import type { JSX } from 'preact';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { t } from '../base/ui/i18n.ts';
import { createEngine } from '../engine/engine.ts';
import { mayFetch } from '../picking/address-guard.ts';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';

interface Props {
  check: CheckRecord & Partial<Check>;
  onFetched: (examination: Examination) => void;
}

export function FetchRemote({ check: { examination, fileUrl, pageUrl = '' }, onFetched }: Props): JSX.Element {
  const action = useAction();
  const address = examination.credentials?.url ?? '';
  const host = URL.parse(address)?.host ?? '';
  if (!mayFetch(address, [pageUrl])) return <p class="muted small">{t('credentials_remote_private')}</p>;
  if (!fileUrl) return <p class="muted small">{t('credentials_remote_no_file')}</p>;

  const fetchManifest = async (): Promise<void> => {
    const response = await fetch(fileUrl).catch(() => Promise.reject(new Error(t('credentials_remote_no_file'))));
    const engine = createEngine();
    const job = { file: await response.blob(), quick: false, previewSide: 1, fetchFrom: [host] };
    const fetched = (await engine.run('examine', job).finally(engine.stop)).examination;
    if (fetched.credentials?.state === 'remote') throw new Error(fetched.credentials.reason);
    onFetched(fetched);
  };
  return (
    <div class="stack fetch-remote">
      <p class="muted small">{t('credentials_remote_tells', { host })}</p>
      <button type="button" aria-disabled={action.busy} onClick={() => action.run(fetchManifest)}>
        {t(action.busy ? 'credentials_fetching' : 'credentials_fetch')}
      </button>
      <Outcome action={action} />
    </div>
  );
}
