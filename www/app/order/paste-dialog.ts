// A field for rows that were copied from a spreadsheet, for those who have no keyboard or would rather type.

import { type TemplateResult, css, html } from 'lit';
import { customElement, query } from 'lit/decorators.js';

import type { Store } from '../store/store';
import { ModalDialog, dialogStyles } from '../ui/modal-dialog';
import { addRows } from './pasted-rows';

const EXAMPLE = 'Name, Length, Width, Quantity\nSide, 720, 560, 2\nShelf, 564, 540, 3';

const styles = css`
  dialog { width: min(44rem, 100vw - 1rem); }
  form { display: grid; gap: 0.625rem; }
  textarea {
    padding: 0.55rem; border: 1px solid var(--field-line); border-radius: var(--radius); background: var(--panel);
    color: inherit; font: inherit; font-size: 1rem; white-space: pre; tab-size: 12; resize: vertical;
  }
  .buttons { justify-content: flex-end; > button { flex: none; } }
`;

@customElement('paste-dialog')
export class PasteDialog extends ModalDialog {
  static override styles = [dialogStyles, styles];

  @query('textarea') private accessor field!: HTMLTextAreaElement;

  constructor(private readonly store: Store) {
    super();
  }

  protected override render(): TemplateResult {
    return html`<dialog aria-labelledby="title" @close=${() => this.remove()}>
      <form method="dialog" @submit=${() => addRows(this.store, this.field.value)}>
        <h2 id="title">Paste rows</h2>
        <p class="hint">One row for each part, under headings. Bare numbers are millimetres, unless a heading gives a
          unit, as in “Length (in)”.</p>
        <textarea aria-label="Rows" rows="10" required spellcheck="false" placeholder=${EXAMPLE}></textarea>
        <div class="buttons">
          <button type="button" @click=${() => this.dialog.close()}>Cancel</button>
          <button class="primary">Read rows</button>
        </div>
      </form>
    </dialog>`;
  }
}
