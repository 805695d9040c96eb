// Opens the dialog of a drawing, whose code is loaded on first use.

import type { InputFile, Notice } from '../../../sdk/engine/types';
import type { Store } from '../store/store';
import { showDialog } from '../ui/show-dialog';

/** With `focus`, the picture zooms in on that notice's position. */
export function showDrawing(store: Store, file: InputFile, focus?: Notice): Promise<void> {
  const load = async () => (await import(/* webpackChunkName: "drawing-dialog" */ './drawing-dialog')).DrawingDialog;
  return showDialog(store, 'The drawing could not be shown', load, file, focus);
}
