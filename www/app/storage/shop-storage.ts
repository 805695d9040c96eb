// Keeps the shop file in IndexedDB, so that no tab can lose another's change.
//
// The rules are in a worker, and a transaction cannot wait for one. So a change is worked out first, and written in
// one transaction only if the shop is still the one that it started from. If not, it is worked out again.

import { connection } from './connection';

/** A database of its own, so that a page of any version can go on opening the jobs'. Also the channel's name. */
const NAME = 'nestling-shop';
const STORE = 'shop';
const KEY = 'shop';

export interface StoredShop {
  /** The shop file, which states its own version. */
  json: string;
  /** Rises with every change. */
  revision: number;
}

export class ShopStorage {
  readonly #open = connection(NAME, STORE);
  /** This tab's changes keep the order in which they were made. */
  #updates: Promise<unknown> = Promise.resolve();

  async load(): Promise<StoredShop | undefined> {
    return (await this.#open()).get(STORE, KEY) as Promise<StoredShop | undefined>;
  }

  /** `work` gets the present shop, if any, and may be called again. With `json` in its result, that is stored. */
  update<Result extends { json?: string }>(work: (json: string | undefined) => Promise<Result>): Promise<Result> {
    const updated = this.#updates.then(async () => {
      for (;;) {
        const before = await this.load();
        const result = await work(before?.json);
        if (result.json === undefined || (await this.#replace(before?.revision ?? 0, result.json))) return result;
      }
    });
    this.#updates = updated.catch(() => undefined);
    return updated;
  }

  /** `listener` hears of every change, in any tab. Returns what ends that. */
  watch(listener: () => void): () => void {
    const channel = new BroadcastChannel(NAME);
    channel.onmessage = listener;
    return () => channel.close();
  }

  async #replace(revision: number, json: string): Promise<boolean> {
    const transaction = (await this.#open()).transaction(STORE, 'readwrite', { durability: 'strict' });
    const write = async () => {
      const present = (await transaction.store.get(KEY)) as StoredShop | undefined;
      if ((present?.revision ?? 0) !== revision) return false;
      await transaction.store.put({ json, revision: revision + 1 } satisfies StoredShop, KEY);
      return true;
    };
    const [isWritten] = await Promise.all([write(), transaction.done]);
    if (!isWritten) return false;
    const channel = new BroadcastChannel(NAME);
    channel.postMessage(revision + 1);
    channel.close();
    return true;
  }
}
