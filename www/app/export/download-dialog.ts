// The base class of the dialogs that write files, which show the errors and notices of their own downloads.

import { state } from 'lit/decorators.js';

import type { State } from '../store/state';
import type { Store } from '../store/store';
import { ModalDialog } from '../ui/modal-dialog';

export abstract class DownloadDialog extends ModalDialog {
  @state() protected accessor state: State;
  @state() protected accessor isWriting = false;
  readonly #unsubscribe: () => void;

  constructor(protected readonly store: Store) {
    super();
    store.set({ error: undefined, exportNotices: undefined });
    this.state = store.state;
    this.#unsubscribe = store.subscribe(() => (this.state = store.state));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unsubscribe();
  }
}
