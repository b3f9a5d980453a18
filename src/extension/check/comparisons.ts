/** The background's part in a comparison with an original: the check, its badge and its history follow the result. */
import { handle } from '../base/messaging/protocol.ts';
import { addToHistory } from '../history/store.ts';
import { updateComparison } from '../original/messages.ts';
import { isFinished } from '../result/check.ts';
import { refreshBadge } from './badge.ts';
import { changeCheck } from './store.ts';

export function keepComparisons(): void {
  handle(updateComparison, async (check) => {
    const stored = await changeCheck(check.id, (now) => (now && isFinished(now.check) ? { ...now, check } : undefined));
    if (!stored || check.comparing) return;
    await refreshBadge();
    await addToHistory(check, { incognito: check.incognito }).catch(console.warn);
  });
}
