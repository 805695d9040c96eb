// Searches again for the open project.

import type { Nest, OpenProject } from '../project/project';
import { type SearchRequest, resumption } from '../store/change';
import type { Store } from '../store/store';

const search = (store: Store, name: string, request: (open: OpenProject, nest: Nest | undefined) => SearchRequest) =>
  store.changeOpen(name, (open) => ({ open, nest: store.state.nest, search: request(open, store.state.nest) }));

export const resume = (store: Store): Promise<void> => search(store, 'Go on', resumption);

export const nestAroundPins = (store: Store): Promise<void> => search(store, 'Nest the rest', () => ({}));

export const tighten = (store: Store): Promise<void> =>
  search(store, 'Tighten', (_, nest) => {
    if (nest?.faults.length !== 0) throw new Error('Only a valid layout can be tightened. Undo, or nest again.');
    return { start: nest, method: 'tighten' };
  });

export function setSeconds(store: Store, seconds: number): Promise<void> {
  store.set({ seconds, work: undefined });
  return resume(store);
}
