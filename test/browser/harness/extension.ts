/** Starts real Chromium with the built extension, in a profile of its own. */
import { chromium, type BrowserContext, type Page, type Worker } from 'playwright-core';
import { ensureChromium, extensionFlags } from '../../../scripts/chromium.ts';
import { extensionPath } from './build.ts';

export const SWIFTSHADER = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'];

/** No name resolves but the loopback ones, so no test can reach another machine. */
const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

export interface LaunchOptions {
  args?: string[];
  /** An X display for a real window. Without it, Chromium is headless. */
  display?: string;
  /** A profile folder to keep between launches. */
  profile?: string;
  /** Another build of the extension. */
  path?: string;
}

export interface Extension {
  context: BrowserContext;
  /** `chrome-extension://<id>` */
  origin: string;
  /** The service worker, in which `chrome.*` can be called. */
  background(): Promise<Worker>;
  /** Opens one of the extension's pages, such as `options.html`, in a tab. */
  open(path: string): Promise<Page>;
  /** Opens a web page in a tab. */
  visit(url: string): Promise<Page>;
  close(): Promise<void>;
}

export async function launchExtension(options: LaunchOptions = {}): Promise<Extension> {
  const { args = [], display, profile = '', path = extensionPath() } = options;
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: ensureChromium(),
    headless: !display,
    // An emulated viewport would differ from what a screen capture sees.
    viewport: null,
    env: { ...process.env, ...(display && { DISPLAY: display }) },
    args: [...extensionFlags(path), LOOPBACK_ONLY, '--window-size=1280,1000', '--window-position=0,0', ...args],
  });
  context.setDefaultTimeout(90_000);
  const background = async () => context.serviceWorkers().at(-1) ?? context.waitForEvent('serviceworker');
  const origin = `chrome-extension://${new URL((await background()).url()).host}`;
  const visit = async (url: string) => {
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
  return {
    context,
    origin,
    background,
    visit,
    open: (page) => visit(`${origin}/${page}`),
    close: () => context.close(),
  };
}
