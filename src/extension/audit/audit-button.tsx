/** The popup's button that opens the side panel and starts an audit in it. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { browser, type Browser } from 'wxt/browser';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { requestAudit } from './request.ts';

export function AuditButton(): JSX.Element {
  // Looked up beforehand, as a panel opens only straight from the user's click.
  const [tab, setTab] = useState<Browser.tabs.Tab>();
  useEffect(
    () => void browser.tabs.query({ active: true, currentWindow: true }).then(([active]) => setTab(active)),
    [],
  );
  const start = async (): Promise<void> => {
    if (!tab) return;
    await requestAudit(tab);
    if (!(await browser.tabs.getCurrent())) close();
  };
  return (
    <button type="button" class="quiet small" onClick={start}>
      <Icon name="audit" />
      {t('popup_audit')}
    </button>
  );
}
