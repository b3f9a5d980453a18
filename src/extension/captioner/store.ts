/** Keeps the captioner's files in IndexedDB, in pieces, so that a download can stop and go on. */
import type { DBSchema } from 'idb';
import type { ModelStore } from '../../captioner/store.ts';
import { withDatabase, type Database } from '../base/storage/database.ts';

interface Schema extends DBSchema {
  manifest: { key: typeof CURRENT; value: string };
  /** The key holds the piece's end, so that sizes are known without reading any piece. */
  pieces: { key: [name: string, end: number]; value: Blob };
}

const CURRENT = 'current';

const DATABASE: Database<Schema> = {
  name: 'captioner',
  migrations: [
    (database) => {
      database.createObjectStore('manifest');
      database.createObjectStore('pieces');
    },
  ],
};

const piecesOf = (name: string): IDBKeyRange => IDBKeyRange.bound([name, 0], [name, Infinity]);

export const browserStore: ModelStore = {
  readManifest: () => withDatabase(DATABASE, (database) => database.get('manifest', CURRENT)),
  writeManifest: (json) =>
    withDatabase(DATABASE, async (database) => {
      await (json === undefined ? database.delete('manifest', CURRENT) : database.put('manifest', json, CURRENT));
    }),
  // Keys come in order, so each file's last piece is the one that stays in the map.
  sizes: () => withDatabase(DATABASE, async (database) => new Map(await database.getAllKeys('pieces'))),
  read: (name) => withDatabase(DATABASE, async (database) => new Blob(await database.getAll('pieces', piecesOf(name)))),
  write: (name, offset, bytes) =>
    withDatabase(DATABASE, async (database) => {
      await database.put('pieces', bytes, [name, offset + bytes.size]);
    }),
  delete: (name) => withDatabase(DATABASE, (database) => database.delete('pieces', piecesOf(name))),
};
