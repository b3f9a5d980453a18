/** The browser's own context menu and shortcut, driven by a real pointer and keyboard under Xvfb. */
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { until } from './harness/checker.ts';
import { attach, listTargets } from './harness/devtools.ts';
import { ensureVirtualDisplay, startDisplay } from './harness/display.ts';
import { launchExtension, type Extension } from './harness/extension.ts';
import { FINGERPRINT, sealPhoto, setTrust } from './harness/pictures.ts';
import { startSite, type Site } from './harness/server.ts';

describe('under Xvfb', () => {
  let display: Awaited<ReturnType<typeof startDisplay>>;
  let extension: Extension;
  let site: Site;
  let cdn: Site;
  let photo: string;

  beforeAll(async () => {
    if (!ensureVirtualDisplay()) return;
    [display, site, cdn] = await Promise.all([startDisplay(), startSite(), startSite('localhost')]);
    photo = cdn.serve('/sealed.jpg', await sealPhoto('coffee'));
    extension = await launchExtension({ display: display.name, args: ['--lang=en-US'] });
    await (await until(() => extension.context.pages().find((page) => page.url().endsWith('/welcome.html')))).close();
    await setTrust(extension, 'trusted');
  });
  beforeEach(({ skip }) => skip(!display, 'Xvfb and xdotool are not installed'));
  afterAll(async () => {
    await Promise.all([extension?.close(), site?.close(), cdn?.close()]);
    display?.close();
  });

  /** Shows `html`, acts on it, and returns the text of the toolbar's popup once it has a verdict. */
  async function popupAfter(html: string, act: () => Promise<void>) {
    const [tab] = extension.context.pages();
    await tab.goto(site.serve('/', `<!doctype html>${html}`));
    await (await extension.background()).evaluate(() => chrome.storage.session.clear());
    // A page that has not been painted yet misses the pointer, so it moves until the page has seen it.
    await until(() => {
      display.xdotool('mousemove 290 390 mousemove 300 400');
      return tab.evaluate(() => document.querySelector('img:hover') !== null);
    });
    await tab.evaluate(() => void (onclick = () => (document.title = 'clicked')));
    display.xdotool('click 1');
    await tab.waitForFunction(() => document.title === 'clicked' && document.hasFocus());
    await act();
    const popup = await attach(tab, ({ url }) => url.endsWith('/popup.html'));
    await until(() =>
      popup.evaluate('document.querySelector("[role=status][data-status]:not([data-status=checking])") !== null'),
    );
    const text = await popup.evaluate<string>(
      'document.querySelector("[role=status][data-status]").dataset.status + " " + document.body.textContent',
    );
    void popup.evaluate('close()').catch(() => undefined);
    await until(async () => !(await listTargets(tab)).some(({ url }) => url.endsWith('/popup.html')));
    return text;
  }

  /** The item is the last but one, above "Inspect". */
  async function chooseFromMenu() {
    const windows = () => display.xdotool('search --onlyvisible --name .*').split('\n').length;
    const before = windows();
    display.xdotool('click 3');
    await until(() => windows() > before);
    display.xdotool('key --delay 300 End Up Return');
  }

  test('the menu item opens the popup on the verdict', async () => {
    const text = await popupAfter(`<img src="${photo}" width=750>`, chooseFromMenu);
    expect(text).toMatch(/^verified /);
    expect(text).toContain(FINGERPRINT);
    expect(text).toContain('Downloaded from the site');
  });

  test('so does the shortcut', async () => {
    const text = await popupAfter(
      `<img src="${photo}" width=750>`,
      async () => void display.xdotool('key alt+shift+v'),
    );
    expect(text).toMatch(/^verified /);
  });
});
