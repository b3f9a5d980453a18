/** Tells the user when the browser withholds access to sites, and asks for it. */
import type { JSX } from 'preact';
import { browser } from 'wxt/browser';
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

function hasAccess(): Promise<boolean> {
  return browser.permissions.contains({ origins: ['http://*/*', 'https://*/*'] });
}

function watchAccess(listener: () => void): () => void {
  const events = [browser.permissions.onAdded, browser.permissions.onRemoved];
  events.forEach((event) => event.addListener(listener));
  return () => events.forEach((event) => event.removeListener(listener));
}
