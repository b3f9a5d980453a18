/** Gives files to a page and takes files from it, as a user does. */
import { readFile } from 'node:fs/promises';
import type { Locator } from 'playwright-core';

export async function downloadFrom(button: Locator) {
  const [download] = await Promise.all([button.page().waitForEvent('download'), button.click()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

export async function chooseWith(button: Locator, files: Record<string, string | Uint8Array>) {
  const [chooser] = await Promise.all([button.page().waitForEvent('filechooser'), button.click()]);
  const mimeType = 'application/octet-stream';
  await chooser.setFiles(Object.entries(files).map(([name, data]) => ({ name, mimeType, buffer: Buffer.from(data) })));
}
