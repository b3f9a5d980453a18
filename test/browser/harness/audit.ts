/** Starts audits, and makes a feed to run them on. */
import type { Page } from 'playwright-core';

/** Does what the popup's button does, for a side panel that is open as a page. */
export async function auditTab(panel: Page, tabId: number) {
  await panel.evaluate(
    async (id) => chrome.storage.session.set({ [`audit-request:${(await chrome.windows.getCurrent()).id}`]: id }),
    tabId,
  );
  await panel.locator('.progress').waitFor();
}

/** Returns a function that waits until the page has sent messages, and all of them have been answered. */
export async function watchMessages(page: Page) {
  const count = await page.evaluateHandle(() => {
    const count = { sent: 0, answered: 0 };
    const send = chrome.runtime.sendMessage.bind(chrome.runtime);
    // The polyfill passes a callback, and the browser's own API returns a promise.
    chrome.runtime.sendMessage = (message, callback) => {
      count.sent++;
      if (!callback) return send(message).finally(() => count.answered++);
      send(message, (answer) => (count.answered++, callback(answer)));
    };
    return count;
  });
  return () => page.waitForFunction(({ sent, answered }) => sent > 0 && sent === answered, count, { polling: 50 });
}

/** A feed of `length` rows of 220 pixels that reuses six nodes. Row n shows `url?n`. */
export function recyclingFeed(length: number, url: string) {
  return `<body style="margin:0;height:${length * 220 + 1000}px"><script>
    const nodes = Array.from({ length: 6 }, () => document.body.appendChild(new Image(330, 220)));
    onscroll = () => {
      const first = Math.min(Math.floor(scrollY / 220), ${length} - 6);
      for (let row = first; row < first + 6; row++) {
        const node = nodes[row % 6];
        if (node.dataset.row === String(row)) continue;
        node.dataset.row = row;
        node.style = 'position:absolute;top:' + row * 220 + 'px';
        node.src = '${url}?' + row;
      }
    };
    onscroll();
  </script>`;
}
