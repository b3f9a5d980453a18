/**
 * The latest checks, in session storage: it outlives the popup and the service worker, never
 * reaches the disk, and is closed to content scripts. Only the background writes it.
 */
import { browser } from 'wxt/browser';
import { isFinished, type Check, type RunningCheck } from '../result/check.ts';
import { shortAddress } from '../result/record.ts';

/** A right-click, a press of the shortcut, or a choice in an audit. */
export interface Gesture {
  clicked: boolean;
  frameId?: number;
  srcUrl?: string;
  /** A picture that an audit has already found. */
  key?: string;
  pageUrl: string;
}

export interface StoredCheck {
  check: Check | RunningCheck;
  tabId?: number;
  /** Enough to start the check again. Absent for a file. */
  gesture?: Gesture;
  starts: number;
  /** The tab has gone on to another page or post, or no longer shows the picture. */
  left?: boolean;
}

/** With previews of up to 300 kB, these stay within session storage's 10 MB as a rule. If not, the oldest go. */
export const MAX_CHECKS = 20;
const PREFIX = 'check:';

/** Newest first. */
export async function readChecks(): Promise<StoredCheck[]> {
  const entries = Object.entries(await browser.storage.session.get());
  const checks = entries.flatMap(([key, value]) => (key.startsWith(PREFIX) ? [value as StoredCheck] : []));
  return checks.sort((a, b) => b.check.checkedAt.localeCompare(a.check.checkedAt));
}

/** Applies `change` to a check, one change at a time. If it returns nothing, nothing is written. */
export async function changeCheck(
  id: string,
  change: (stored: StoredCheck | undefined) => StoredCheck | undefined,
): Promise<StoredCheck | undefined> {
  return await navigator.locks.request(PREFIX, async () => {
    const key = PREFIX + id;
    const changed = change((await browser.storage.session.get(key))[key] as StoredCheck | undefined);
    if (changed) await write(key, changed);
    return changed;
  });
}

/** Rejects only with every other check dropped, so that none of them can stand in for this one. */
async function write(key: string, stored: StoredCheck): Promise<void> {
  const save = (): Promise<void> => browser.storage.session.set({ [key]: bounded(stored) });
  for (;;) {
    try {
      return await save();
    } catch (error) {
      const oldest = (await readChecks()).findLast(({ check }) => check.id !== stored.check.id);
      if (!oldest) throw error;
      await browser.storage.session.remove(PREFIX + oldest.check.id);
    }
  }
}

/** A `data:` address is a whole picture. A check that starts again finds that picture by its key. */
function bounded({ gesture, ...stored }: StoredCheck): StoredCheck {
  if (!gesture || isFinished(stored.check)) return stored;
  const { srcUrl, pageUrl } = gesture;
  return {
    ...stored,
    gesture: {
      ...gesture,
      srcUrl: shortAddress(srcUrl) === srcUrl ? srcUrl : undefined,
      pageUrl: shortAddress(pageUrl) ?? '',
    },
  };
}

export async function dropChecks(isDropped: (stored: StoredCheck, age: number) => boolean): Promise<void> {
  const dropped = (await readChecks()).filter(isDropped);
  if (dropped.length > 0) await browser.storage.session.remove(dropped.map(({ check }) => PREFIX + check.id));
}

export function watchChecks(listener: () => void): () => void {
  const onChanged = (changes: object): void => {
    if (Object.keys(changes).some((key) => key.startsWith(PREFIX))) listener();
  };
  browser.storage.session.onChanged.addListener(onChanged);
  return () => browser.storage.session.onChanged.removeListener(onChanged);
}
