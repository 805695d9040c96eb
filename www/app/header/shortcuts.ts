// The keyboard's shortcuts for undo, redo and saving the project.

import { saveProject } from '../export/save';
import type { Store } from '../store/store';
import { isBeingTyped } from '../ui/fields';

export function listenForShortcuts(store: Store): void {
  addEventListener('keydown', (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector('[data-modal]')) return;
    const key = event.key.toLowerCase();
    const direction = key === 'y' || (key === 'z' && event.shiftKey) ? 'redo' : key === 'z' ? 'undo' : undefined;
    if (key === 's' && store.state.open) void saveProject(store);
    // A field with fresh typing in it keeps its own undo.
    else if (direction && !isBeingTyped(event.composedPath()[0])) store[direction]();
    else return;
    event.preventDefault();
  });
}
