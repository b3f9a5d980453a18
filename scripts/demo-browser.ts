/** Opens the demo's browser: a profile of its own, with the extension pinned and the demo's key trusted. */
import { createHash } from 'node:crypto';
import { mkdir, realpath, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import puppeteer, { type Browser } from 'puppeteer-core';
import type { KnownSigner } from '../src/trust/known-signer.ts';
import { ensureChromium } from './chromium.ts';
import { CHROMIUM_FLAGS } from './launch.ts';

export interface DemoOptions {
  extension: string;
  /** An empty folder. */
  profile: string;
  signer: KnownSigner;
  url: string;
  args?: string[];
}

const START_TIMEOUT_MS = 120_000;

/**
 * Resolves once the feed has loaded. Its address is never on the command line: as Chromium loads an extension that may
 * change requests, it resets its network loaders, and a navigation that is under way then never ends.
 * Puppeteer, unlike Playwright, leaves dialogs and downloads to the user.
 */
export async function openDemo({ extension, profile, signer, url, args = [] }: DemoOptions): Promise<Browser> {
  const path = await realpath(extension);
  await mkdir(join(profile, 'Default'), { recursive: true });
  const preferences = { extensions: { pinned_extensions: [idOf(path)] } };
  await writeFile(join(profile, 'Default', 'Preferences'), JSON.stringify(preferences));
  const browser = await puppeteer.launch({
    executablePath: ensureChromium(),
    pipe: true,
    defaultViewport: null,
    timeout: START_TIMEOUT_MS,
    ignoreDefaultArgs: true,
    args: [...CHROMIUM_FLAGS, ...args, `--load-extension=${path}`, `--user-data-dir=${profile}`, 'about:blank'],
  });
  try {
    // The extension opens its welcome page when it is ready, and the feed takes that tab.
    const welcome = await browser.waitForTarget((target) => target.url().endsWith('/welcome.html'), {
      timeout: START_TIMEOUT_MS,
    });
    const tab = await welcome.asPage();
    await tab.waitForSelector('main', { timeout: START_TIMEOUT_MS });
    const trust = { version: 1, signers: [signer], subscriptions: [] };
    await tab.evaluate(`chrome.storage.local.set(${JSON.stringify({ trust })})`);
    await tab.goto(url, { timeout: START_TIMEOUT_MS });
    for (const other of await browser.pages()) if (other.url() === 'about:blank') await other.close();
    return browser;
  } catch (error) {
    await browser.close();
    throw error;
  }
}

/** Chromium names an unpacked extension by the hash of its path, written with the letters a to p. */
function idOf(path: string): string {
  const hash = createHash('sha256')
    .update(path, process.platform === 'win32' ? 'utf16le' : 'utf8')
    .digest('hex');
  return [...hash.slice(0, 32)].map((digit) => String.fromCharCode(97 + parseInt(digit, 16))).join('');
}
