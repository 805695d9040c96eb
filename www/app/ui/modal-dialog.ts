// The base class of the page's dialogs, with the styles that they share.

import { LitElement, css } from 'lit';
import { query } from 'lit/decorators.js';

import { controlStyles } from './styles';

export const dialogStyles = [
  controlStyles,
  css`
    dialog {
      max-width: none; padding: 0.9rem 1.1rem;
      &::backdrop { background: rgb(10 14 18 / 0.55); }
    }
    h2 { font-size: var(--text-title); }
  `,
];

/** It opens when it is added to the page. A subclass renders the `<dialog>`, and removes itself when that closes. */
export abstract class ModalDialog extends LitElement {
  @query('dialog') protected accessor dialog!: HTMLDialogElement;

  constructor() {
    super();
    this.toggleAttribute('data-modal', true);
  }

  protected override firstUpdated(): void {
    this.dialog.showModal();
  }
}
