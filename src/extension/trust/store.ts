/** Keeps the user's signers in the extension's local storage, and tells every screen when they change. */
import { browser } from 'wxt/browser';
import { setName, setTrust } from '../../trust/changes.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { knownSigners } from '../../trust/resolve.ts';
import { readTrustState, type TrustStore } from '../../trust/state.ts';

const KEY = 'trust';

export const trustStore: TrustStore = {
  read: async () => readTrustState(await readStoredTrust()),
  // The lock spans the background and all pages, so a refresh cannot undo a click.
  update: async (change) => {
    await navigator.locks.request(KEY, async () =>
      browser.storage.local.set({ [KEY]: change(await trustStore.read()) }),
    );
  },
};

/** What is stored, unchecked: for saving a copy of a store that cannot be read. */
export async function readStoredTrust(): Promise<unknown> {
  return (await browser.storage.local.get(KEY))[KEY];
}

export function resetTrust(): Promise<void> {
  return browser.storage.local.remove(KEY);
}

export async function readKnownSigners(): Promise<KnownSigner[]> {
  return knownSigners(await trustStore.read());
}

export function trustSigner(publicKey: string, name?: string): Promise<void> {
  return trustStore.update((state) => setTrust(name ? setName(state, publicKey, name) : state, publicKey, 'trusted'));
}

/** Calls `listener` after a change from any context. Returns the function that stops it. */
export function watchTrust(listener: () => void): () => void {
  const onChanged = (changes: object): void => {
    if (KEY in changes) listener();
  };
  browser.storage.local.onChanged.addListener(onChanged);
  return () => browser.storage.local.onChanged.removeListener(onChanged);
}
