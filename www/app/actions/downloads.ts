// Gives the state that a download is made from: the one that holds once pending edits are taken in or refused.

import type { Solution } from '../../../sdk/engine/types';
import type { OpenProject } from '../project/project';
import { writeProjectFile } from '../storage/project-file';
import { toStored } from '../storage/stored-project';
import { type State, isBusy } from '../store/state';
import type { Store } from '../store/store';

export const afterEdits = (store: Store): Promise<State> => store.when(({ pending }) => pending.length === 0);

/** If an edit has discarded the layout, this waits for the end of the search that replaces it. */
export async function layoutToDownload(store: Store): Promise<{ open: OpenProject; solution: Solution }> {
  const edited = await afterEdits(store);
  const { open, nest } = edited.nest ? edited : await store.when((state) => !isBusy(state));
  if (!open || nest?.faults.length !== 0) throw new Error('There is no valid layout to download. Nest again, or undo.');
  return { open, solution: nest.solution };
}

export async function projectToDownload(store: Store): Promise<{ open: OpenProject; text: string }> {
  const { open, nest, threads } = await afterEdits(store);
  if (!open) throw new Error('There is no job to save. Open a file, or start a new job.');
  return { open, text: await writeProjectFile(toStored(open.project, nest, threads)) };
}
