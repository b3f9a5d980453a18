/** Starts real Chromium with the built extension, in a profile of its own. */
import type { BrowserContext, Page, Worker } from 'playwright-core';
import { driveWithExtension } from '../../../scripts/launch.ts';
import { extensionPath } from './build.ts';

export const SWIFTSHADER = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'];

/** No name resolves but the loopback ones, so no test can reach another machine. */
const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

export interface LaunchOptions {
  args?: string[];
  /** An X display for a real window. Without it, Chromium is headless. */
  display?: string;
  /** Switches on "Allow in Incognito". */
  privateWindows?: boolean;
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
  const { args = [], display, privateWindows, path = extensionPath() } = options;
  const context = await driveWithExtension(path, {
    headless: !display,
    privateWindows,
    env: { ...process.env, ...(display && { DISPLAY: display }) },
    args: [LOOPBACK_ONLY, '--window-position=0,0', ...args],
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
