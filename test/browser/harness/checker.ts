/** A page object for the whole act: right-click a picture in a tab, and read the popup. */
import type { Page } from 'playwright-core';
import type { Check } from '../../../src/extension/result/check.ts';
import { launchExtension, type Extension, type LaunchOptions } from './extension.ts';
import { setTrust } from './pictures.ts';

export interface Checker extends Extension {
  /** The tab that shows web pages. */
  tab: Page;
  tabId: number;
  /** popup.html, in a window of its own so that the tab stays on screen. */
  popup: Page;
  /** Runs `start`, and waits until the popup shows the verdict of the check that it began. */
  verdictOf(start: () => Promise<unknown>): Promise<Check & { status: string }>;
  /** Headless Chromium has no menu, so this sends what the browser would when the item is chosen. */
  chooseMenuItem(info?: { srcUrl?: string; frameId?: number }): Promise<void>;
  /** A real right-click at a point of the tab, then the menu item. */
  rightClick(x?: number, y?: number, info?: { srcUrl?: string; frameId?: number }): Promise<Check & { status: string }>;
}

export async function openInWindow(extension: Extension, path: string, width = 440) {
  const url = `${extension.origin}/${path}`;
  const [page] = await Promise.all([
    extension.context.waitForEvent('page'),
    (await extension.background()).evaluate(
      (options) => chrome.windows.create({ ...options, type: 'popup', focused: false, height: 1000 }),
      { url, width },
    ),
  ]);
  await page.waitForURL(url);
  return page;
}

export function storedChecks(page: Page) {
  return page.evaluate(async () => {
    const entries = Object.entries(await chrome.storage.session.get()).filter(([key]) => key.startsWith('check:'));
    const checks = entries.map(([, stored]) => (stored as { check: Check }).check);
    return checks.sort((a, b) => b.checkedAt.localeCompare(a.checkedAt));
  });
}

export async function until<Value>(read: () => Promise<Value> | Value, timeout = 90_000): Promise<NonNullable<Value>> {
  for (const end = Date.now() + timeout; Date.now() < end; await new Promise((resolve) => setTimeout(resolve, 50))) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${read}`);
}

/** Starts a browser that trusts the test key. */
export async function launchChecker(options?: LaunchOptions): Promise<Checker> {
  const extension = await launchExtension(options);
  await (await until(() => extension.context.pages().find((page) => page.url().endsWith('/welcome.html')))).close();
  await setTrust(extension, 'trusted');
  const [tab] = extension.context.pages();
  const [{ id }] = await (await extension.background()).evaluate(() => chrome.tabs.query({}));
  const tabId = id!;
  const popup = await openInWindow(extension, 'popup.html');

  const verdictOf: Checker['verdictOf'] = async (start) => {
    const [before] = await storedChecks(popup);
    await start();
    const check = await until(async () => {
      const [latest] = await storedChecks(popup);
      return latest?.id !== before?.id && latest.examination ? latest : undefined;
    });
    const headline = popup.locator(`[data-check="${check.id}"] [role=status][data-status]:not([data-status=checking])`);
    return { ...check, status: (await headline.getAttribute('data-status'))! };
  };
  const chooseMenuItem: Checker['chooseMenuItem'] = async (info) => {
    await (
      await extension.background()
    ).evaluate(
      async ([id, info]) => {
        const event = chrome.contextMenus.onClicked as unknown as { dispatch(...args: unknown[]): void };
        event.dispatch({ menuItemId: 'verify-image', frameId: 0, ...info }, await chrome.tabs.get(id));
      },
      [tabId, info] as const,
    );
  };
  const rightClick: Checker['rightClick'] = (x = 200, y = 200, info) =>
    verdictOf(async () => {
      await tab.mouse.click(x, y, { button: 'right' });
      await chooseMenuItem(info);
    });
  return { ...extension, tab, tabId, popup, verdictOf, chooseMenuItem, rightClick };
}
