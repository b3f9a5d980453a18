/** Checks a file that one of the extension's pages holds. */
import { browser } from 'wxt/browser';
import { send } from '../base/messaging/protocol.ts';
import { startFileCheck } from './messages.ts';

/** Resolves to the check's id as soon as the check no longer needs this page. */
export async function checkFile(file: File | Blob): Promise<string> {
  const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
  const url = URL.createObjectURL(file);
  try {
    const name = file instanceof File ? file.name : undefined;
    return await send(startFileCheck, { url, name, tabId: tab?.id, incognito: tab?.incognito ?? false });
  } finally {
    URL.revokeObjectURL(url);
  }
}
