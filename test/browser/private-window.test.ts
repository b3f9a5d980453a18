import { expect, it, onTestFinished } from 'vitest';
import { readPhoto } from '../support/photos.ts';
import { storedChecks, until } from './harness/checker.ts';
import { launchExtension } from './harness/extension.ts';
import { startSite } from './harness/server.ts';

it('keeps a check from an ordinary window in the history, and none from a private one', async () => {
  const site = await startSite();
  const extension = await launchExtension({ privateWindows: true });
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
