// Opens the dialog of a part's match point, whose code is loaded on first use.

import type { OpenProject, PartRow } from '../project/project';
import type { Store } from '../store/store';
import { showDialog } from '../ui/show-dialog';

export function showMatch(store: Store, open: OpenProject, row: PartRow): Promise<void> {
  const load = async () => (await import(/* webpackChunkName: "match-dialog" */ './match-dialog')).MatchDialog;
  return showDialog(store, 'The part could not be shown', load, open, row);
}
