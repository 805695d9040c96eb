// A connection to an IndexedDB database with one store.

import { type IDBPDatabase, openDB } from 'idb';

/** It is opened again if opening failed, if the browser has closed it, or if another tab needed it closed to upgrade. */
export function connection(name: string, store: string): () => Promise<IDBPDatabase> {
  let opened: Promise<IDBPDatabase> | undefined;
  const reset = () => (opened = undefined);
  return () =>
    (opened ??= openDB(name, undefined, {
      upgrade: (database) => void database.createObjectStore(store),
      blocking: () => void opened?.then((database) => database.close()).finally(reset),
      terminated: reset,
    }).catch((error: unknown) => {
      reset();
      throw error;
    }));
}
