/** The small parts that every screen shares. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Tone } from '../../../pipeline/verdict/wording.ts';
import { t } from './i18n.ts';
import { Icon } from './icon.tsx';

export const PAGES = ['seal', 'history', 'options'] as const;

const COPIED_NOTICE_MS = 2000;

export function Brand(): JSX.Element {
  return (
    <span class="brand">
      <img src="/icons/icon.svg" alt="" width="22" height="22" />
      {t('extension_name')}
    </span>
  );
}

/** A full-tab page, with the header that links the others. */
export function Page({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <>
      <header class="page-header">
        <Brand />
        <nav aria-label={t('ui_pages')}>
          {PAGES.map((page) => (
            <a
              key={page}
              href={`/${page}.html`}
              aria-current={location.pathname === `/${page}.html` ? 'page' : undefined}
            >
              {t(`ui_page_${page}`)}
            </a>
          ))}
        </nav>
      </header>
      <main class="page stack">
        <h1>{title}</h1>
        {children}
      </main>
    </>
  );
}

export function Notice({ tone = 'neutral', children }: { tone?: Tone; children: ComponentChildren }): JSX.Element {
  return (
    <div class="notice" data-tone={tone}>
      <Icon name={tone === 'neutral' ? 'info' : tone} />
      <div>{children}</div>
    </div>
  );
}

export function CopyButton({ text, label }: { text: string; label: string }): JSX.Element {
  const [outcome, setOutcome] = useState<'ui_copied' | 'ui_copy_failed'>();
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(undefined), COPIED_NOTICE_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(text).then(
      () => setOutcome('ui_copied'),
      () => setOutcome('ui_copy_failed'),
    );
  return (
    <button type="button" class="quiet small" title={label} aria-label={outcome ? undefined : label} onClick={copy}>
      <Icon name="copy" />
      <span aria-live="polite">{t(outcome ?? 'ui_copy')}</span>
    </button>
  );
}

/** A whole key fingerprint. The groups are spaced by style, so selected text is plain hex. */
export function Fingerprint({ value }: { value: string }): JSX.Element {
  return (
    <span class="fingerprint">
      <code>
        {value.match(/.{1,8}/g)?.map((group, index) => (
          <span key={index}>{group}</span>
        ))}
      </code>
      <CopyButton text={value} label={t('ui_copy_fingerprint')} />
    </span>
  );
}
