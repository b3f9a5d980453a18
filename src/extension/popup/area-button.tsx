/** The popup's button that lets the user drag a box on the page. */
import type { JSX } from 'preact';
import { browser } from 'wxt/browser';
import { send } from '../base/messaging/protocol.ts';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { startAreaCheck } from '../check/messages.ts';

export function AreaButton({ onError }: { onError: (error: unknown) => void }): JSX.Element {
  const start = async (): Promise<void> => {
    const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
    if (tab?.id === undefined) return;
    await send(startAreaCheck, { tabId: tab.id });
    // The page needs the keyboard's focus, which the popup holds.
    if (!(await browser.tabs.getCurrent())) close();
  };
  return (
    <button type="button" class="quiet small" title={t('area_start')} onClick={() => start().catch(onError)}>
      <Icon name="area" />
      {t('popup_area')}
    </button>
  );
}
