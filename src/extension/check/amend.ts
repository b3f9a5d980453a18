/** The background's part when the extra extractor finds a seal in a picture that had shown none. */
import { handle } from '../base/messaging/protocol.ts';
import { amendCheck } from '../extractor/protocol.ts';
import { addToHistory } from '../history/store.ts';
import { refreshBadge } from './badge.ts';
import { changeCheck } from './store.ts';

export function serveAmendments(): void {
  handle(amendCheck, async (check) => {
    await changeCheck(check.id, (stored) => stored && { ...stored, check });
    await refreshBadge();
    // A full disk must not cost the verdict.
    await addToHistory(check, { incognito: check.incognito }).catch(console.warn);
  });
}
