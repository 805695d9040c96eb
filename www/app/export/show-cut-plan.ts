// Opens the cut plan's dialog, whose code is loaded on first use.

import type { Store } from '../store/store';
import { showDialog } from '../ui/show-dialog';

export function showCutPlan(store: Store): Promise<void> {
  const load = async () => (await import(/* webpackChunkName: "cut-plan" */ './cut-plan-dialog')).CutPlanDialog;
  return showDialog(store, 'The cut plan could not be shown', load);
}
