// Errors, warnings, notices and the parts that found no place.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';

import type { InputFile, Notice, Unplaced } from '../../../sdk/engine/types';
import { amount, counted } from '../../shared/format';
import { showDrawing } from '../drawing/show-drawing';
import { saveProject } from '../export/save';
import { looksLikeDrawing } from '../results/reading';
import { iconButton, linkButton } from '../ui/controls';
import { noticeText } from '../ui/notices';
import { StatePanel } from '../ui/panel';
import { controlStyles } from '../ui/styles';

const MAX_LINES = 100;
/** A longer list of mere notices starts folded, which leaves the room to the nest. */
const MAX_UNFOLDED_NOTICES = 2;

const styles = css`
  :host { display: block; flex: none; }
  .messages { max-height: 30dvh; padding: 0 var(--inset); overflow-y: auto; }
  .message {
    margin-top: 0.5rem; padding: 0.4rem 0.75rem; background: var(--panel); overflow-wrap: anywhere;
    border: 1px solid var(--line); border-left: 4px solid var(--accent); border-radius: var(--radius);
    &.error { border-left-color: var(--error); }
    &.warning { border-left-color: var(--warning); }
    &:not(.notice) summary { font-weight: 600; }
    .square { margin: -0.4rem -0.7rem; }
  }
  div.message { display: flex; align-items: start; justify-content: space-between; gap: 0.75rem; }
  ul { margin-top: 0.15rem; padding-left: 1rem; color: var(--quiet); font-size: 0.8125rem; }
`;

function list<Item>(kind: string, title: string, items: Item[], line: (item: Item) => unknown, isOpen = true): unknown {
  if (items.length === 0) return nothing;
  const more = items.length - MAX_LINES;
  return html`<details class="message ${kind}" ?open=${isOpen}>
    <summary>${title}</summary>
    <ul>
      ${items.slice(0, MAX_LINES).map((item) => html`<li>${line(item)}</li>`)}
      ${more > 0 ? html`<li>and ${amount(more)} more</li>` : nothing}
    </ul>
  </details>`;
}

const unplacedText = ({ part, quantity, reason }: Unplaced) => `${amount(quantity)} × ${part}: ${reason}`;

@customElement('message-list')
export class MessageList extends StatePanel {
  static override styles = [controlStyles, styles];

  protected override render(): TemplateResult {
    const { error, rejected = [], warnings, unsaved, exportNotices = [], open, nest } = this.state;
    const { notes = [], refusals = [] } = open?.reading ?? {};
    const { faults = [], solution } = nest ?? {};
    const lookAt = (file: InputFile) => html`${this.#drawingLink(`Look at ${file.name}`, file)} `;
    const links = rejected.slice(0, MAX_LINES).filter(looksLikeDrawing).map(lookAt);
    // Folded, since the nest itself marks the parts at fault, and the user needs its room to move them.
    const invalid = `This layout is not valid, and cannot be downloaded: ${counted(faults.length, 'fault')}`;
    const howRead = `How your files were read: ${counted(notes.length, 'note')}`;
    return html`<div class="messages">
      <div role="alert">${error === undefined ? nothing : this.#dismissible('error', error, links)}</div>
      <div role="status">
        ${unsaved === undefined ? nothing : this.#notSaved(unsaved)}
        ${warnings.map((warning) => this.#dismissible('warning', warning))}
      </div>
      ${list('error', invalid, faults, ({ message }) => message, false)}
      ${list('error', 'Files left out', refusals, (notice) => this.#notice(notice, true))}
      ${list('warning', 'About your download', exportNotices, String)}
      ${list('warning', 'Not placed', solution?.unplaced ?? [], unplacedText)}
      ${list('notice', howRead, notes, (notice) => this.#notice(notice, false), notes.length <= MAX_UNFOLDED_NOTICES)}
    </div>`;
  }

  #drawingLink(label: string, file: InputFile, notice?: Notice): TemplateResult {
    return linkButton(label, () => showDrawing(this.store, file, notice));
  }

  #dismissible(kind: string, text: string, links?: unknown): TemplateResult {
    return html`<div class="message ${kind}">
      <p>${text} ${links}</p>${iconButton('close', 'Dismiss', () => this.store.dismiss(text))}
    </div>`;
  }

  #notSaved(reason: string): TemplateResult {
    return html`<div class="message warning"><p>
      This job could not be saved in the browser (${reason}), so a reload would lose it. Remove recent jobs under Job to
      make room, or keep it in a file. ${linkButton('Save project', () => saveProject(this.store))}
    </p></div>`;
  }

  #notice(notice: Notice, isRefusal: boolean): TemplateResult {
    const file = this.state.open?.project.source.files.find(({ name }) => name === notice.file);
    const label = notice.position ? 'Show the spot' : isRefusal && file && looksLikeDrawing(file) && 'Look at it';
    const prefix = notice.file === undefined ? '' : `${notice.file}${notice.place === undefined ? ':' : ','} `;
    return html`${prefix}${noticeText(notice)} ${file && label ? this.#drawingLink(label, file, notice) : nothing}`;
  }
}
