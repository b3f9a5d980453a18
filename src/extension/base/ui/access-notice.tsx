/** Tells the user when the browser withholds access to sites, and asks for it. */
import type { JSX } from 'preact';
import { browser } from 'wxt/browser';
import { hasAccess, watchAccess } from '../access.ts';
import { useStored } from '../storage/use-stored.ts';
import { Notice } from './components.tsx';
import { t } from './i18n.ts';

const ALL_SITES = { origins: ['<all_urls>'] };

export function AccessNotice(): JSX.Element | null {
  if (useStored(hasAccess, watchAccess).value !== false) return null;
  return (
    <Notice tone="caution">
      <p>{t('popup_access')}</p>
      <button type="button" class="small" onClick={() => browser.permissions.request(ALL_SITES)}>
        {t('popup_allow')}
      </button>
    </Notice>
  );
}
