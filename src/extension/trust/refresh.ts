/** The timer that keeps subscribed trust lists fresh. */
import { browser } from 'wxt/browser';
import { isOlderThan, REFRESH_HOURS, refreshSubscriptions } from '../../trust/subscriptions.ts';
import { trustStore } from './store.ts';

const ALARM = 'refresh-trust-lists';
/** More often than lists fall due, so that a failed refresh is soon tried again. */
const PERIOD_MINUTES = 60;
/** After the browser starts, the network gets a moment to come up. */
const FIRST_DELAY_MINUTES = 1;

/**
 * Call it synchronously when the background starts. It fetches nothing then: a check also starts
 * the background, and a list's server must not learn when pictures are checked.
 */
export function startTrustRefresh(): void {
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === ALARM) void refreshSubscriptions(trustStore, (list) => isOlderThan(list, REFRESH_HOURS));
  });
  // Installing, updating and enabling the extension all start with no alarm.
  const set = browser.alarms.get(ALARM).then((alarm) => (alarm ? undefined : setAlarm(PERIOD_MINUTES)));
  browser.runtime.onStartup.addListener(() => void set.then(() => setAlarm(FIRST_DELAY_MINUTES)));
}

function setAlarm(delayInMinutes: number): Promise<void> {
  return browser.alarms.create(ALARM, { delayInMinutes, periodInMinutes: PERIOD_MINUTES });
}
