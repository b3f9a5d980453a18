/**
 * The background's part in a check. It stores the check first and hands it to the offscreen
 * document, so a service worker that starts again can see what is unfinished and carry on.
 */
import { browser } from 'wxt/browser';
import { sendToFrame } from '../base/messaging/frames.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { handle } from '../base/messaging/protocol.ts';
import { addToHistory } from '../history/store.ts';
import { followStandingChoice } from '../original/start.ts';
import { watchPicture } from '../page/messages.ts';
import { chooseArea } from '../picking/area.ts';
import { look } from '../picking/look.ts';
import { isFinished, type Check, type RunningCheck } from '../result/check.ts';
import { checkError, failedExamination } from '../result/errors.ts';
import { shortAddress } from '../result/record.ts';
import { watchTrust } from '../trust/store.ts';
import { claimBadge, clearBadgeOnLeaving, failBadge, refreshBadge } from './badge.ts';
import { keepComparisons } from './comparisons.ts';
import { accessError, findPicture } from './find-target.ts';
import {
  isCheckRunning,
  resumeChecks,
  runCheck,
  startAreaCheck,
  startFileCheck,
  startPictureCheck,
  updateCheck,
  type RunRequest,
} from './messages.ts';
import { changeCheck, dropChecks, MAX_CHECKS, readChecks, type Gesture, type StoredCheck } from './store.ts';

/** A picture that crashes the offscreen document is not tried for ever. */
const MAX_STARTS = 3;

interface NewCheck {
  tabId?: number;
  incognito: boolean;
  gesture?: Gesture;
  /** A file, or an area that is already captured. */
  input?: () => Promise<RunRequest['input']>;
}

/** The checks that this service worker is handing over. */
const handingOver = new Set<string>();

export function keepChecks(): void {
  handle(startFileCheck, ({ url, name, ...rest }) => beginCheck({ ...rest, input: async () => ({ url, name }) }));
  handle(startPictureCheck, ({ frame: { tabId, frameId }, key, pageUrl, incognito }) =>
    beginCheck({ tabId, incognito, gesture: { clicked: true, frameId, key, pageUrl } }),
  );
  handle(startAreaCheck, ({ tabId }) => void checkArea(tabId));
  handle(updateCheck, update);
  handle(resumeChecks, resume);
  keepComparisons();
  clearBadgeOnLeaving();
  watchTrust(() => void refreshBadge());
  browser.windows?.onRemoved.addListener(async () => {
    const windows = await browser.windows.getAll();
    if (!windows.some(({ incognito }) => incognito)) await dropChecks(({ check }) => check.incognito);
  });
  void resume();
}

export async function beginCheck({ tabId, incognito, gesture, input }: NewCheck): Promise<string> {
  const check: RunningCheck = { id: crypto.randomUUID(), checkedAt: new Date().toISOString(), incognito, step: 'find' };
  const stored = { check, tabId, gesture, starts: 1 };
  await handOver(check, stored, async () => {
    await changeCheck(check.id, () => stored);
    void dropChecks((_, age) => age >= MAX_CHECKS);
    await claimBadge(tabId);
    return input ? input() : locate(stored);
  });
  return check.id;
}

/** Has the user drag a box on the tab, and checks what the screen shows in it. */
export async function checkArea(tabId: number): Promise<void> {
  const { url: pageUrl = '', incognito } = await browser.tabs.get(tabId);
  const area = await chooseArea(tabId).catch(() => accessError(pageUrl));
  if (!area) return;
  await beginCheck({
    tabId,
    incognito,
    input: async () => (area instanceof Error ? Promise.reject(area) : { area, pageUrl }),
  });
  // Firefox opens a popup only straight from a gesture. The badge then tells the verdict.
  await browser.action.openPopup().catch(() => undefined);
}

async function resume(): Promise<void> {
  for (const stored of await readChecks()) {
    const { check } = stored;
    if (isFinished(check) || handingOver.has(check.id)) continue;
    await handOver(check, stored, async () => {
      if (await sendToOffscreen(isCheckRunning, check.id)) return undefined;
      const again = await changeCheck(check.id, (now) =>
        now && !isFinished(now.check) ? { ...now, starts: now.starts + 1 } : undefined,
      );
      if (again && again.starts > MAX_STARTS) throw checkError('interrupted');
      return again && locate(again);
    });
  }
}

async function handOver(
  check: RunningCheck,
  { gesture, tabId }: StoredCheck,
  prepare: () => Promise<RunRequest['input'] | undefined>,
): Promise<void> {
  handingOver.add(check.id);
  try {
    // The offscreen document opens while the picture is being found.
    const [input] = await Promise.all([prepare(), sendToOffscreen(isCheckRunning, check.id)]);
    if (input) await sendToOffscreen(runCheck, { check, input });
  } catch (error) {
    await update({
      ...failure(check, error),
      method: gesture ? 'page' : 'file',
      pageUrl: shortAddress(gesture?.pageUrl),
    });
    if (!(await readChecks()).some((stored) => stored.check.id === check.id)) await failBadge(tabId);
  } finally {
    handingOver.delete(check.id);
  }
}

/** The screen is captured at once, before the user can scroll on or switch tabs. */
async function locate({ check, tabId = browser.tabs.TAB_ID_NONE, gesture }: StoredCheck): Promise<RunRequest['input']> {
  if (!gesture) throw checkError('interrupted');
  // No content script runs in the extension's own pages, whose pictures need no comparison with the screen.
  if (
    gesture.srcUrl?.startsWith(browser.runtime.getURL('/')) &&
    gesture.pageUrl.startsWith(browser.runtime.getURL('/'))
  ) {
    return { url: gesture.srcUrl, name: gesture.srcUrl.split('/').at(-1) };
  }
  const { frame, picture, watchable } = await findPicture(gesture.key ?? check.id, tabId, gesture);
  // An element that no content script could find has no key to watch.
  if (watchable) void sendToFrame(frame, watchPicture, { key: picture.key, check: check.id }).catch(() => undefined);
  return {
    target: { frame, picture, pageUrl: gesture.pageUrl, incognito: check.incognito, audit: false },
    look: await look({ frame, key: picture.key, stop: 0, uncover: false }),
  };
}

async function update(check: Check | RunningCheck): Promise<void> {
  const store = (next: Check | RunningCheck): Promise<StoredCheck | undefined> =>
    changeCheck(check.id, (now) => (now && !isFinished(now.check) ? { ...now, check: next } : undefined));
  const stored = await store(check).catch(() => store(failure(check, checkError('storage_full'))));
  if (!stored || !isFinished(check)) return;
  await refreshBadge();
  if (check.examination.finding.kind === 'error') return;
  // A full disk must not cost the verdict.
  await addToHistory(check, { incognito: check.incognito }).catch(console.warn);
  void followStandingChoice(check).catch(console.warn);
}

function failure({ id, checkedAt, incognito }: Check | RunningCheck, error: unknown): Check {
  return { id, checkedAt, incognito, method: 'page', examination: failedExamination(error) };
}
