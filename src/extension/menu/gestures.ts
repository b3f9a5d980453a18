/** The menu items and the keyboard shortcut. */
import { browser, type Browser } from 'wxt/browser';
import { requestAudit } from '../audit/request.ts';
import { t } from '../base/ui/i18n.ts';
import { beginCheck, checkArea } from '../check/lifecycle.ts';
import type { Gesture } from '../check/store.ts';
import { requestWarmUp, warmUpOnMenu } from '../engine/warm-up.ts';

const MENU_ID = 'verify-image';
const AUDIT_MENU_ID = 'audit-page';
const COMMAND = 'verify-picture';
/** Both a menu item and a command. */
const AREA = 'check-area';

export function serveGestures(): void {
  warmUpOnMenu();
  browser.runtime.onInstalled.addListener(createMenu);
  browser.runtime.onStartup.addListener(createMenu);
  browser.contextMenus.onClicked.addListener(({ menuItemId, frameId, srcUrl, pageUrl }, tab) => {
    // On the toolbar button's own menu there is neither a frame nor a picture.
    const clicked = frameId !== undefined || srcUrl !== undefined;
    if (menuItemId === AUDIT_MENU_ID && tab) void requestAudit(tab);
    if (menuItemId === AREA && tab?.id !== undefined) void checkArea(tab.id);
    if (menuItemId === MENU_ID) start(tab, { clicked, frameId, srcUrl, pageUrl: tab?.url || pageUrl || '' });
  });
  browser.commands.onCommand.addListener((command, tab) => {
    if (command === AREA && tab?.id !== undefined) void checkArea(tab.id);
    if (command === COMMAND) start(tab, { clicked: false, pageUrl: tab?.url ?? '' });
  });
}

async function createMenu(): Promise<void> {
  await browser.contextMenus.removeAll();
  // An update at the browser's start fires both events, and the later finds the ids taken.
  const ignoreError = (): void => void browser.runtime.lastError;
  // To the browser, a covered picture, a background or a canvas is not an image, and only "all" takes in a canvas.
  browser.contextMenus.create({ id: MENU_ID, title: t('menu_verify'), contexts: ['image', 'all'] }, ignoreError);
  // On the toolbar button alone: a second item on pages would push both into a submenu.
  browser.contextMenus.create({ id: AREA, title: t('area_start'), contexts: ['action'] }, ignoreError);
  browser.contextMenus.create({ id: AUDIT_MENU_ID, title: t('audit_start'), contexts: ['action'] }, ignoreError);
}

function start(tab: Browser.tabs.Tab | undefined, gesture: Gesture): void {
  void beginCheck({ tabId: tab?.id, incognito: tab?.incognito ?? false, gesture });
  requestWarmUp();
  // Before any await, which would lose the user's gesture. If it is refused, the badge still tells the verdict.
  browser.action.openPopup().catch(() => undefined);
}
