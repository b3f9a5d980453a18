/** Starts Chromium with the extension. The browser tests use it, and the demo its flags. */
import { chromium, type BrowserContext, type LaunchOptions } from 'playwright-core';
import { ensureChromium } from './chromium.ts';

/** The flags of a browser that has room for the popup, and calls nobody on its own. */
export const CHROMIUM_FLAGS = [
  '--window-size=1280,1000',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Chromium refuses to start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export interface DriveOptions extends Pick<LaunchOptions, 'args' | 'env' | 'headless'> {
  /** Switches on "Allow in Incognito". */
  privateWindows?: boolean;
}

/**
 * Starts Chromium under Playwright, and only then installs the extension. With `--load-extension`, the welcome tab can
 * be in the middle of its first navigation as Playwright attaches, which then misses the commit and waits for ever.
 */
export async function driveWithExtension(path: string, options: DriveOptions = {}): Promise<BrowserContext> {
  const { privateWindows = false, args = [], ...launch } = options;
  const context = await chromium.launchPersistentContext('', {
    ...launch,
    executablePath: ensureChromium(),
    // An emulated viewport would differ from what a screen capture sees.
    viewport: null,
    ignoreDefaultArgs: ['--disable-extensions'],
    args: [...CHROMIUM_FLAGS, '--enable-unsafe-extension-debugging', ...args],
  });
  try {
    const browser = context.browser();
    if (!browser) throw new Error('Playwright gave no handle on the browser, so the extension cannot be installed.');
    const session = await browser.newBrowserCDPSession();
    await session.send('Extensions.loadUnpacked', { path, enableInIncognito: privateWindows });
    await session.detach();
    return context;
  } catch (error) {
    await context.close();
    throw error;
  }
}
