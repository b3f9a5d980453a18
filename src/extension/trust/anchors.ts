/** The user's C2PA anchors and refreshed lists. IndexedDB holds them, as the engine's worker reads them too. */
import type { DBSchema } from 'idb';
import { readSavedAnchors, type SavedAnchors } from '../../provenance/c2pa/anchors.ts';
import { watchDatabase, withDatabase, writeDatabase, type Database } from '../base/storage/database.ts';

interface Schema extends DBSchema {
  anchors: { key: 'saved'; value: unknown };
}

const DATABASE: Database<Schema> = {
  name: 'credentials',
  migrations: [(database) => database.createObjectStore('anchors')],
};

export async function readAnchors(): Promise<SavedAnchors> {
  return readSavedAnchors(await withDatabase(DATABASE, (database) => database.get('anchors', 'saved')));
}

export function updateAnchors(change: (saved: SavedAnchors) => SavedAnchors): Promise<void> {
  return writeDatabase(DATABASE, async (database) => {
    const { store, done } = database.transaction('anchors', 'readwrite');
    await store.put(change(readSavedAnchors(await store.get('saved'))), 'saved');
    await done;
  });
}

export function watchAnchors(listener: () => void): () => void {
  return watchDatabase(DATABASE, listener);
}
