/** Keeps the user's extra extractor in IndexedDB. */
import type { DBSchema } from 'idb';
import { watchDatabase, withDatabase, writeDatabase, type Database } from '../base/storage/database.ts';

export interface StoredExtractor {
  name: string;
  file: Blob;
}

interface Schema extends DBSchema {
  extractor: { key: typeof CURRENT; value: StoredExtractor };
}

const CURRENT = 'current';

const DATABASE: Database<Schema> = {
  name: 'extractor',
  migrations: [(database) => void database.createObjectStore('extractor')],
};

export async function readExtractor(): Promise<StoredExtractor | null> {
  return (await withDatabase(DATABASE, (database) => database.get('extractor', CURRENT))) ?? null;
}

export function writeExtractor(extractor: StoredExtractor | null): Promise<void> {
  return writeDatabase(DATABASE, (database) =>
    extractor ? database.put('extractor', extractor, CURRENT) : database.delete('extractor', CURRENT),
  );
}

export function watchExtractor(listener: () => void): () => void {
  return watchDatabase(DATABASE, listener);
}
