// Opens a dialog whose code is loaded on first use.

import type { Store } from '../store/store';

/** `failure` starts the message if the code does not come. The dialog is made with `store` and `args`. */
export async function showDialog<Args extends unknown[]>(
  store: Store,
  failure: string,
  load: () => Promise<new (store: Store, ...args: Args) => HTMLElement>,
  ...args: Args
): Promise<void> {
  try {
    const Dialog = await load();
    // A second click may have come while the code was loading.
    if (!document.querySelector('[data-modal]')) document.querySelector('main')?.append(new Dialog(store, ...args));
  } catch (error) {
    store.fail(new Error(`${failure}. Check your connection, and try again.`, { cause: error }));
  }
}
