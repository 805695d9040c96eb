// Opens the dialog of a drawing, whose code is loaded on first use.

import type { InputFile, Notice } from '../../../sdk/engine/types';
import type { Store } from '../store/store';

/** With `focus`, the picture zooms in on that notice's position. */
export async function showDrawing(store: Store, file: InputFile, focus?: Notice): Promise<void> {
  try {
    const { DrawingDialog } = await import(/* webpackChunkName: "drawing-dialog" */ './drawing-dialog');
    // A second click may have come while the code was loading.
    if (!document.querySelector('[data-modal]'))
      document.querySelector('main')?.append(new DrawingDialog(store, file, focus));
  } catch (error) {
    store.fail(new Error('The drawing could not be shown. Check your connection, and try again.', { cause: error }));
  }
}
