/** Notices when the picture that the badge speaks of leaves the page, as when a single-page site shows another post. */
import { browser } from 'wxt/browser';
import { isDrawn } from './elements.ts';
import { PICTURE_GONE } from './messages.ts';
import { lookUp } from './registry.ts';

const INTERVAL_MS = 500;

let watching: AbortController | undefined;

export function watch(key: string, check: string): void {
  watching?.abort();
  const stop = (watching = new AbortController());
  const report = (): void => {
    stop.abort();
    browser.runtime.sendMessage({ name: PICTURE_GONE, request: check }).catch(() => undefined);
  };
  const timer = setInterval(() => {
    const shown = lookUp(key);
    if (!shown || !isDrawn(shown.element)) report();
  }, INTERVAL_MS);
  stop.signal.addEventListener('abort', () => clearInterval(timer));
  addEventListener('pagehide', report, stop);
}
