/** The latest checks for a component, kept up to date. */
import { useEffect } from 'preact/hooks';
import { browser } from 'wxt/browser';
import { send } from '../base/messaging/protocol.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { isFinished, type Check, type RunningCheck } from '../result/check.ts';
import { resumeChecks } from './messages.ts';
import { readChecks, watchChecks, type StoredCheck } from './store.ts';

/** While a check runs, the background is nudged at this interval, in case what ran it has died. */
const NUDGE_INTERVAL_MS = 3000;

type LatestCheck = (Check | RunningCheck) & Pick<StoredCheck, 'left'>;

/** Newest first. Private and ordinary windows each see their own. Undefined until read. */
export function useChecks(): LatestCheck[] | undefined {
  const checks = useStored(readOwnChecks, watchChecks).value;
  const waiting = checks?.some((check) => !isFinished(check));
  useEffect(() => {
    if (!waiting) return undefined;
    const timer = setInterval(() => void send(resumeChecks, null).catch(console.warn), NUDGE_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [waiting]);
  return checks;
}

/** One check, or the latest if no id is given. */
export function useCheck(id?: string): Check | RunningCheck | undefined {
  return useChecks()?.find((check) => id === undefined || check.id === id);
}

async function readOwnChecks(): Promise<LatestCheck[]> {
  const [{ incognito }, stored] = await Promise.all([browser.windows.getCurrent(), readChecks()]);
  return stored.map(({ check, left }) => ({ ...check, left })).filter((check) => check.incognito === incognito);
}
