/** Versioned IndexedDB databases. They belong to the extension's origin, so no content script can open them. */
import { type IDBPDatabase, openDB } from 'idb';
import { MetasealError } from '../../../errors.ts';

export interface Database<Schema> {
  name: string;
  /** Entry n takes the database from version n to n + 1. Add to the end, and change none. */
  migrations: ((database: IDBPDatabase<Schema>) => void)[];
}

/** Opens the database for one piece of work, so that no open connection holds up an update. */
export async function withDatabase<Schema, Result>(
  { name, migrations }: Database<Schema>,
  work: (database: IDBPDatabase<Schema>) => Promise<Result>,
): Promise<Result> {
  const database = await openDB<Schema>(name, migrations.length, {
    upgrade: (opened, from) => migrations.slice(from).forEach((migrate) => migrate(opened)),
  }).catch((cause: unknown) => {
    if (!(cause instanceof DOMException) || cause.name !== 'VersionError') throw cause;
    throw new MetasealError(
      'newer-store',
      `The stored ${name} data is from a newer release, and has been left as it is. Update metaseal.`,
      { cause },
    );
  });
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

/** `withDatabase` for a change, of which every context that watches is told. */
export async function writeDatabase<Schema>(
  database: Database<Schema>,
  work: (database: IDBPDatabase<Schema>) => Promise<unknown>,
): Promise<void> {
  await withDatabase(database, work);
  const channel = new BroadcastChannel(database.name);
  channel.postMessage('changed');
  channel.close();
}

/** Returns the function that stops the watching. */
export function watchDatabase({ name }: { name: string }, listener: () => void): () => void {
  const channel = new BroadcastChannel(name);
  channel.onmessage = listener;
  return () => channel.close();
}
