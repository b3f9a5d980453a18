import { afterEach, expect, it, vi } from 'vitest';
import { readTrustState, type TrustStore } from '../../src/trust/state.ts';
import { fetchSubscription, refreshSubscriptions, subscribe, unsubscribe } from '../../src/trust/subscriptions.ts';
import { nodeKey } from './keys/samples.ts';
import { WELL_KNOWN } from './publisher.ts';

const key = nodeKey();

afterEach(() => vi.unstubAllGlobals());

it('asks the www host when a domain redirects, wherever the redirect points', async () => {
  const asked: string[] = [];
  vi.stubGlobal('fetch', async (url: string) => {
    asked.push(url);
    return url.includes('//www.') ? new Response(key.pem) : Response.redirect('http://other.example/list.json');
  });
  const list = await fetchSubscription('planet.example');
  expect(asked).toEqual([`https://planet.example${WELL_KNOWN}`, `https://www.planet.example${WELL_KNOWN}`]);
  expect(list).toMatchObject({ url: asked[1], signers: [{ publicKey: key.point }] });
  expect(unsubscribe(subscribe(readTrustState(undefined), list), 'planet.example').subscriptions).toEqual([]);
  await expect(fetchSubscription('planet.example/list.json')).rejects.toMatchObject({ code: 'list-redirected' });
});

it('does not bring back a list that was removed while it was being fetched', async () => {
  const list = { url: `https://planet.example${WELL_KNOWN}`, signers: [], fetchedAt: new Date().toISOString() };
  let state = subscribe(readTrustState(undefined), list);
  const store: TrustStore = { read: async () => state, update: async (change) => void (state = change(state)) };
  vi.stubGlobal('fetch', async () => {
    state = unsubscribe(state, 'planet.example');
    return new Response(key.pem);
  });
  await refreshSubscriptions(store);
  expect(state.subscriptions).toEqual([]);
});
