/** Whether the browser gives the extension all sites, which the user may withhold. */
import { browser } from 'wxt/browser';

export function hasAccess(): Promise<boolean> {
  return browser.permissions.contains({ origins: ['http://*/*', 'https://*/*'] });
}

export function watchAccess(listener: () => void): () => void {
  const events = [browser.permissions.onAdded, browser.permissions.onRemoved];
  events.forEach((event) => event.addListener(listener));
  return () => events.forEach((event) => event.removeListener(listener));
}
