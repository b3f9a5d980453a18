/** Hands the wish for an audit to a window's side panel, which may not be open yet. */
import { browser, type Browser } from 'wxt/browser';

const keyOf = (windowId: number | undefined): string => `audit-request:${windowId}`;

/** Call it straight from a user's gesture. */
export async function requestAudit({ id, windowId }: Browser.tabs.Tab): Promise<void> {
  const opening = import.meta.env.FIREFOX
    ? (browser as unknown as { sidebarAction: { open(): Promise<void> } }).sidebarAction.open()
    : browser.sidePanel.open({ windowId });
  await Promise.all([opening, browser.storage.session.set({ [keyOf(windowId)]: id })]);
}

/** Calls `start` with a tab's id for the request that opened this panel, and for each later one. */
export function watchAuditRequests(start: (tabId: number) => void): () => void {
  const take = (): void =>
    void navigator.locks.request('audit-request', async () => {
      const key = keyOf((await browser.windows.getCurrent()).id);
      const tabId = (await browser.storage.session.get(key))[key];
      if (typeof tabId !== 'number') return;
      await browser.storage.session.remove(key);
      start(tabId);
    });
  take();
  browser.storage.session.onChanged.addListener(take);
  return () => browser.storage.session.onChanged.removeListener(take);
}
