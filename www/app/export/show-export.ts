// Opens the Export dialog, whose code is loaded on first use.

import type { Store } from '../store/store';
import { showDialog } from '../ui/show-dialog';

export function showExport(store: Store): Promise<void> {
  const load = async () => (await import(/* webpackChunkName: "export-dialog" */ './export-dialog')).ExportDialog;
  return showDialog(store, 'The exports could not be shown', load);
}
