/** The side panel: an audit's progress and controls, above its results. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { browser } from 'wxt/browser';
import { messageOf } from '../../errors.ts';
import { AccessNotice } from '../base/ui/access-notice.tsx';
import { Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { startAudit, type Audit } from './audit.ts';
import { watchAuditRequests } from './request.ts';
import { Results } from './results.tsx';
import './panel.css';

/** Results come faster than anyone reads, and a long list is slow to draw. */
const REDRAW_INTERVAL_MS = 300;

export function Panel(): JSX.Element {
  const audit = useRef<Audit | undefined>(undefined);
  const redrawing = useRef(false);
  const drawnAt = useRef(0);
  const [, setDrawn] = useState({});
  const [error, setError] = useState<string>();

  const redraw = (): void => {
    if (redrawing.current) return;
    redrawing.current = true;
    setTimeout(
      () => {
        redrawing.current = false;
        drawnAt.current = performance.now();
        setDrawn({});
      },
      drawnAt.current + REDRAW_INTERVAL_MS - performance.now(),
    );
  };
  const start = async (tabId?: number): Promise<void> => {
    const [tab] =
      tabId === undefined
        ? await browser.tabs.query({ active: true, currentWindow: true })
        : [await browser.tabs.get(tabId)];
    if (tab?.id === undefined) return;
    audit.current?.stop();
    audit.current = startAudit({ id: tab.id, url: tab.url ?? '', incognito: tab.incognito }, redraw);
    setError(undefined);
    setDrawn({});
  };
  const fail = (cause: unknown): void => setError(messageOf(cause));
  useEffect(() => watchAuditRequests((tabId) => void start(tabId).catch(fail)), []);

  const { current } = audit;
  const running = current?.state === 'running';
  const problem = error ?? current?.error;
  return (
    <main class="panel stack">
      <div class="panel-top">
        <div>
          <h1>{t('audit_title')}</h1>
          {current && (
            <p class="muted small">
              <Untrusted text={URL.parse(current.tab.url)?.host ?? ''} />
            </p>
          )}
        </div>
        <button
          type="button"
          class={running ? undefined : 'primary'}
          onClick={() => (running ? current.stop() : start().catch(fail))}
        >
          {t(running ? 'audit_stop' : current ? 'audit_again' : 'audit_start')}
        </button>
      </div>
      {current ? <Progress audit={current} /> : <p>{t('audit_intro')}</p>}
      <div role="alert">{problem && <Notice tone="caution">{problem}</Notice>}</div>
      <AccessNotice />
      {current && current.items.length > 0 && <Results key={current} audit={current} onError={fail} />}
    </main>
  );
}

function Progress({ audit: { items, state } }: { audit: Audit }): JSX.Element {
  const done = items.filter(({ record }) => record).length;
  const label = t('audit_progress', { done, total: items.length });
  const note = state === 'running' ? done === items.length && t('audit_watching') : t(`audit_${state}`);
  return (
    <div class="progress" data-state={state} data-done={done} data-total={items.length}>
      <progress aria-label={label} value={done} max={Math.max(1, items.length)} />
      <p class="small">
        <span>{label}</span>
        <span role="status" class="muted">
          {note}
        </span>
      </p>
    </div>
  );
}
