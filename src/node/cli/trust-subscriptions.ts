/** The `metaseal trust` commands for subscriptions: the only ones that fetch a list. */
import { MetasealError } from '../../errors.ts';
import { displayText } from '../../text/display.ts';
import { fetchSubscription, refreshSubscriptions, subscribe, unsubscribe } from '../../trust/subscriptions.ts';
import { trustStore } from '../trust-store.ts';
import { printLines } from './terminal.ts';
import { change } from './trust-signers.ts';
import { subscriptionLines } from './trust-text.ts';

export async function add(source: string): Promise<void> {
  const list = await fetchSubscription(source);
  const keys = list.signers.map(({ publicKey }) => publicKey);
  await change(keys, (state) => subscribe(state, list));
  await printLines([...subscriptionLines(list), 'To get its revocations, run "metaseal trust refresh" on a schedule.']);
}

export async function remove(source: string): Promise<void> {
  await trustStore.update((state) => unsubscribe(state, source));
  await printLines([`Unsubscribed from ${displayText(source)}`]);
}

export async function refresh(): Promise<void> {
  await refreshSubscriptions(trustStore);
  const { subscriptions } = await trustStore.read();
  await printLines(
    subscriptions.length > 0 ? subscriptions.flatMap(subscriptionLines) : ['You subscribe to no lists.'],
  );
  const failed = subscriptions.filter(({ error }) => error).length;
  if (failed > 0) {
    throw new MetasealError('refresh-failed', `${failed} of ${subscriptions.length} lists failed. Try again later.`);
  }
}
