// Opens the dialogs of an order, whose code is loaded on first use.

import type { Store } from '../store/store';
import { showDialog } from '../ui/show-dialog';

const FAILURE = 'The order could not be shown';

/** That of the files that were just rejected, or else of the project. */
export const showOrder = (store: Store): Promise<void> =>
  showDialog(store, FAILURE, async () => (await import(/* webpackChunkName: "order" */ './order-dialog')).OrderDialog);

export const showPasteDialog = (store: Store): Promise<void> =>
  showDialog(store, FAILURE, async () => (await import(/* webpackChunkName: "order" */ './paste-dialog')).PasteDialog);
