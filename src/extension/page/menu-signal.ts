/** The one thing that a content script says unasked: the menu has opened over a picture. It carries no data and gets no reply. */
import { browser } from 'wxt/browser';
import { shownBy } from './elements.ts';

export const MENU_OPENED = 'menu/opened';

export async function signalMenu({ isTrusted, clientX, clientY }: MouseEvent): Promise<void> {
  try {
    const isPicture = (element: Element): boolean => shownBy(element).length > 0;
    if (isTrusted && document.elementsFromPoint(clientX, clientY).some(isPicture)) {
      await browser.runtime.sendMessage(MENU_OPENED);
    }
  } catch {
    // After an update of the extension this script has nobody to tell, and the check merely starts cold.
  }
}
