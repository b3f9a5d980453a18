/** The menu item and the keyboard shortcut. */
import { browser, type Browser } from 'wxt/browser';
import { t } from '../ui/i18n.ts';
import { beginCheck } from './keeper.ts';
import type { Gesture } from './store.ts';

const MENU_ID = 'verify-image';
const COMMAND = 'verify-picture';

export function serveGestures(): void {
  browser.runtime.onInstalled.addListener(createMenu);
  browser.runtime.onStartup.addListener(createMenu);
  browser.contextMenus.onClicked.addListener(({ menuItemId, frameId, srcUrl, pageUrl }, tab) => {
    // On the toolbar button's own menu there is neither a frame nor a picture.
    const clicked = frameId !== undefined || srcUrl !== undefined;
    if (menuItemId === MENU_ID) start(tab, { clicked, frameId, srcUrl, pageUrl: tab?.url || pageUrl || '' });
  });
  browser.commands.onCommand.addListener((command, tab) => {
    if (command === COMMAND) start(tab, { clicked: false, pageUrl: tab?.url ?? '' });
  });
}

async function createMenu(): Promise<void> {
  await browser.contextMenus.removeAll();
  // To the browser, a covered picture, a background or a canvas is not an image, and only "all" takes in a canvas.
  const contexts: [`${Browser.contextMenus.ContextType}`, ...`${Browser.contextMenus.ContextType}`[]] = [
    'image',
    'all',
  ];
  browser.contextMenus.create({ id: MENU_ID, title: t('menu_verify'), contexts }, () => void browser.runtime.lastError);
}

function start(tab: Browser.tabs.Tab | undefined, gesture: Gesture): void {
  void beginCheck({ tabId: tab?.id, incognito: tab?.incognito ?? false, gesture });
  // Before any await, which would lose the user's gesture. If it is refused, the badge still tells the verdict.
  browser.action.openPopup().catch(() => undefined);
}
