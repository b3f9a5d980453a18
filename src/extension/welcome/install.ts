/** Opens the welcome page on first install, and not after an update. */
import { browser } from 'wxt/browser';
import { readStoredTrust } from '../trust/store.ts';

export function openWelcomeOnInstall(): void {
  browser.runtime.onInstalled.addListener(async ({ reason }) => {
    // An extension that is loaded from the command line, as in the demo, counts as installed at every start.
    const isNew = reason === 'install' && (await readStoredTrust()) === undefined;
    if (isNew) await browser.tabs.create({ url: browser.runtime.getURL('/welcome.html') });
  });
}
