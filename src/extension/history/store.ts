/** The history of checks: bounded, local to this browser, and never fed from a private window. */
import type { DBSchema } from 'idb';
import { watchDatabase, withDatabase, writeDatabase, type Database } from '../base/storage/database.ts';
import { shortAddress, type CheckRecord } from '../result/record.ts';

export const MAX_HISTORY = 500;
/** With `MAX_HISTORY`, this bounds the history's size. */
const MAX_PREVIEW_LENGTH = 400_000;

interface Schema extends DBSchema {
  checks: { key: string; value: CheckRecord; indexes: { time: string } };
  settings: { key: 'paused'; value: boolean };
}

const HISTORY: Database<Schema> = {
  name: 'history',
  migrations: [
    (database) => {
      database.createObjectStore('checks', { keyPath: 'id' }).createIndex('time', 'checkedAt');
      database.createObjectStore('settings');
    },
  ],
};

export interface History {
  /** Newest first. */
  records: CheckRecord[];
  paused: boolean;
}

/** Adds a check, or replaces the one with its id, and drops the oldest past the bound. */
export async function addToHistory(record: CheckRecord, { incognito }: { incognito: boolean }): Promise<void> {
  if (incognito) return;
  await writeDatabase(HISTORY, async (database) => {
    if (await database.get('settings', 'paused')) return;
    const { store, done } = database.transaction('checks', 'readwrite');
    const write = async (): Promise<void> => {
      await store.put(bounded(record));
      const ids = await store.index('time').getAllKeys();
      await Promise.all(ids.slice(0, -MAX_HISTORY).map((id) => store.delete(id)));
    };
    await Promise.all([write(), done]);
  });
}

export function readHistory(): Promise<History> {
  return withDatabase(HISTORY, async (database) => ({
    records: (await database.getAllFromIndex('checks', 'time')).reverse(),
    paused: (await database.get('settings', 'paused')) ?? false,
  }));
}

export function removeFromHistory(id: string): Promise<void> {
  return writeDatabase(HISTORY, (database) => database.delete('checks', id));
}

export function clearHistory(): Promise<void> {
  return writeDatabase(HISTORY, (database) => database.clear('checks'));
}

export function pauseHistory(paused: boolean): Promise<void> {
  return writeDatabase(HISTORY, (database) => database.put('settings', paused, 'paused'));
}

/** Calls `listener` after a change from any context. Returns the function that stops it. */
export function watchHistory(listener: () => void): () => void {
  return watchDatabase(HISTORY, listener);
}

/** Only the members of a record are kept, whatever else a running check has gathered. */
function bounded(record: CheckRecord): CheckRecord {
  const { id, checkedAt, pageUrl, imageUrl, fileName, method, notes, sha256, preview, examination } = record;
  return {
    ...{ id, checkedAt, fileName, method, notes, sha256, examination },
    pageUrl: shortAddress(pageUrl),
    imageUrl: shortAddress(imageUrl),
    preview: preview && preview.length <= MAX_PREVIEW_LENGTH ? preview : undefined,
    ...(record.comparison &&
      JSON.stringify(record.comparison).length <= 2 * MAX_PREVIEW_LENGTH && { comparison: record.comparison }),
  };
}
