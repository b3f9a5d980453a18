import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readPhoto } from '../support/photos.ts';
import { tempFolder } from '../support/temp-folder.ts';
import { storedChecks, until } from './harness/checker.ts';
import { launchExtension } from './harness/extension.ts';
import { startSite } from './harness/server.ts';

/** A profile of the test's own, with "Allow in Incognito" switched on. */
async function profileThatAllowsPrivateWindows() {
  const profile = tempFolder();
  const extension = await launchExtension({ profile });
  await extension.close();
  const path = join(profile, 'Default', 'Preferences');
  const preferences = JSON.parse(readFileSync(path, 'utf8'));
  preferences.extensions.settings[new URL(extension.origin).host].incognito = true;
  writeFileSync(path, JSON.stringify(preferences));
  return profile;
}

it('keeps a check from an ordinary window in the history, and none from a private one', async () => {
  const site = await startSite();
  const extension = await launchExtension({ profile: await profileThatAllowsPrivateWindows() });
  onTestFinished(async () => void (await Promise.all([extension.close(), site.close()])));
  site.serve('/photo.jpg', readPhoto('cameraman'));
  const history = await extension.open('history.html');

  for (const [path, incognito] of [
    ['/secret', true],
    ['/ordinary', false],
  ] as const) {
    site.serve(path, '<img src="/photo.jpg">');
    await (
      await extension.background()
    ).evaluate(
      async ({ origin, path, incognito }) => {
        let [tab] = (await chrome.windows.create({ url: origin + path, incognito }))!.tabs!;
        while (tab.status !== 'complete' || !tab.url) tab = await chrome.tabs.get(tab.id!);
        const menu = chrome.contextMenus.onClicked as unknown as { dispatch(...args: unknown[]): void };
        menu.dispatch({ menuItemId: 'verify-image', frameId: 0, pageUrl: tab.url, srcUrl: `${origin}/photo.jpg` }, tab);
      },
      { origin: site.origin, path, incognito },
    );
    const check = await until(async () =>
      (await storedChecks(history)).find((one) => one.examination && one.incognito === incognito),
    );
    expect(check.examination.finding.kind).toBe('nothing');
  }

  await history.getByText('/ordinary').waitFor();
  expect(await history.locator('.history-row').count()).toBe(1);
});
