/** Subscribing to lists and keeping them fresh. Only a user or a timer starts these, never a picture. */
import { MetasealError, messageOf } from '../errors.ts';
import { displayText } from '../text/display.ts';
import { downloadSigners } from './download.ts';
import { originOf, subscriptionUrl, wwwAlternative } from './source.ts';
import type { Subscription, TrustState, TrustStore } from './state.ts';

const MAX_SUBSCRIPTIONS = 200;
/** How old a copy may grow before the timer fetches it again, and so how late a revocation can arrive. */
export const REFRESH_HOURS = 6;

/** Fetches the list at a domain or URL, without subscribing to it yet. */
export async function fetchSubscription(source: string): Promise<Subscription> {
  const url = subscriptionUrl(source);
  try {
    return await fetchCopy(url);
  } catch (error) {
    const alternative = wwwAlternative(url);
    if (!alternative || !(error instanceof MetasealError) || error.code !== 'list-redirected') throw error;
    return fetchCopy(alternative).catch(() => Promise.reject(error));
  }
}

export function subscribe(state: TrustState, subscription: Subscription): TrustState {
  const subscriptions = new Map([...state.subscriptions, subscription].map((entry) => [entry.url, entry]));
  if (subscriptions.size > MAX_SUBSCRIPTIONS) {
    throw new MetasealError('too-many-lists', `The limit is ${MAX_SUBSCRIPTIONS} subscriptions. Remove one first.`);
  }
  return { ...state, subscriptions: [...subscriptions.values()] };
}

/** `source` is what was typed to subscribe, or the origin that is shown. */
export function unsubscribe(state: TrustState, source: string): TrustState {
  const url = subscriptionUrl(source);
  const found =
    state.subscriptions.find((entry) => entry.url === url) ??
    state.subscriptions.find((entry) => entry.url === wwwAlternative(url) || originOf(entry.url) === url);
  if (!found) {
    throw new MetasealError('not-subscribed', `You do not subscribe to ${displayText(source)}. Check the address.`);
  }
  return { ...state, subscriptions: state.subscriptions.filter((entry) => entry !== found) };
}

export function isOlderThan(subscription: Subscription, hours: number): boolean {
  // A copy from the future means that the clock was wrong, and its age is unknown.
  return Math.abs(Date.now() - Date.parse(subscription.fetchedAt)) >= hours * 3_600_000;
}

/** Fetches the chosen lists again. One that fails keeps its last good copy, and notes why. */
export async function refreshSubscriptions(
  store: TrustStore,
  chosen: (subscription: Subscription) => boolean = () => true,
): Promise<void> {
  const { subscriptions } = await store.read();
  await Promise.all(
    subscriptions.filter(chosen).map(async ({ url }) => {
      const news = await fetchCopy(url).then(
        (copy) => ({ ...copy, error: undefined }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      // The state is read again, so that a list removed during the download stays removed.
      await store.update((state) => ({
        ...state,
        subscriptions: state.subscriptions.map((entry) => (entry.url === url ? { ...entry, ...news } : entry)),
      }));
    }),
  );
}

async function fetchCopy(url: string): Promise<Subscription> {
  return { url, signers: await downloadSigners(url), fetchedAt: new Date().toISOString() };
}
