/**
 * The user's sealing keys. Each is stored only as encrypted PKCS#8, which is also its backup, in
 * a database that no content script can open. An unlocked key lives in one page's memory.
 */
import { bytesToHex } from '@noble/hashes/utils.js';
import type { DBSchema } from 'idb';
import { browser } from 'wxt/browser';
import { publicKeyOf, type PrivateKey } from '../../trust/keys/key.ts';
import { encryptedPrivateKeyPem } from '../../trust/keys/write.ts';
import { watchDatabase, withDatabase, writeDatabase, type Database } from '../base/storage/database.ts';

export interface StoredKey {
  /** The uncompressed point, in hex. */
  publicKey: string;
  name?: string;
  encryptedPem: string;
  /** The user has a copy elsewhere: they imported the key, or saved a backup. */
  backedUp: boolean;
  lastUsedAt: number;
}

interface Schema extends DBSchema {
  keys: { key: string; value: StoredKey };
}

const VAULT: Database<Schema> = {
  name: 'vault',
  migrations: [(database) => void database.createObjectStore('keys', { keyPath: 'publicKey' })],
};

/** Firefox gives a private window a database of its own, and deletes it with the last such window. */
export function isVaultTemporary(): boolean {
  return import.meta.env.FIREFOX && browser.extension.inIncognitoContext;
}

/** The key used last comes first. */
export async function readKeys(): Promise<StoredKey[]> {
  const keys = await withDatabase(VAULT, (database) => database.getAll('keys'));
  return keys.sort((a, b) => b.lastUsedAt - a.lastUsedAt);
}

export function watchKeys(listener: () => void): () => void {
  return watchDatabase(VAULT, listener);
}

/** Other keys stay as they are. Storing a key again changes its passphrase. */
export async function storeKey(
  privateKey: PrivateKey,
  passphrase: string,
  details: Pick<StoredKey, 'name' | 'backedUp'>,
): Promise<void> {
  const publicKey = bytesToHex(publicKeyOf(privateKey));
  const encryptedPem = await encryptedPrivateKeyPem(privateKey, passphrase);
  await writeDatabase(VAULT, async (database) => {
    const name = details.name ?? (await database.get('keys', publicKey))?.name;
    await database.put('keys', { publicKey, name, encryptedPem, backedUp: details.backedUp, lastUsedAt: Date.now() });
  });
}

export function amendKey(
  publicKey: string,
  change: Partial<Pick<StoredKey, 'backedUp' | 'lastUsedAt'>>,
): Promise<void> {
  return writeDatabase(VAULT, async (database) => {
    const { store, done } = database.transaction('keys', 'readwrite');
    const key = await store.get(publicKey);
    await Promise.all([key && store.put({ ...key, ...change }), done]);
  });
}

export function deleteKey(publicKey: string): Promise<void> {
  return writeDatabase(VAULT, (database) => database.delete('keys', publicKey));
}
