/** Browsers stop a background after 30 seconds without an event or a call to the extension API. */
import { browser } from 'wxt/browser';

const INTERVAL_MS = 10_000;

/** Call it in the background itself. Returns the function that lets it sleep again. */
export function keepAwake(): () => void {
  const timer = setInterval(() => void browser.runtime.getPlatformInfo(), INTERVAL_MS);
  return () => clearInterval(timer);
}
