// Errors, warnings, notices and the parts that found no place.

import { type TemplateResult, html, nothing } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';

import type { InputFile, Notice } from '../../../sdk/engine/types';
import { amount, counted } from '../format';
import type { Store } from '../store';
import { iconButton } from './controls';
import { type DrawingDialog, worded } from './drawing-dialog';
import { saveProject } from './downloads';

const MOST_LINES = 100;
/** A longer list of mere notices starts folded, which leaves the room to the nest. */
const FEW_NOTICES = 2;

function list<Item>(
  kind: string,
  title: string,
  items: Item[],
  line: (item: Item) => unknown,
  isOpen = true,
): TemplateResult | typeof nothing {
  if (items.length === 0) return nothing;
  const more = items.length - MOST_LINES;
  return html`<details class="message ${kind}" ?open=${isOpen}>
    <summary>${title}</summary>
    <ul>${items.slice(0, MOST_LINES).map((item) => html`<li>${line(item)}</li>`)}${more > 0 ? html`<li>and ${amount(more)} more</li>` : nothing}</ul>
  </details>`;
}

/** A guess that spares the user a button that leads nowhere; the dialog has the last word. */
const looksLikeDrawing = ({ bytes }: InputFile) =>
  /<svg|SECTION|Binary DXF/.test(new TextDecoder().decode(bytes.subarray(0, 8192)).replaceAll('\0', ''));

export function messages(store: Store, dialog: DrawingDialog): TemplateResult {
  const { error, rejected = [], warnings, unsaved, exportNotices = [], nest } = store.state;
  const { source, solution, faults = [] } = nest ?? {};
  const closable = (kind: string, text: string, more?: unknown) =>
    html`<div class="message ${kind}"><p>${text} ${more}</p>${iconButton('close', 'Dismiss', () => store.dismiss(text))}</div>`;
  const looks = () =>
    rejected
      .filter(looksLikeDrawing)
      .slice(0, MOST_LINES)
      .map((file) => html`<button class="link" @click=${() => dialog.open(file)}>Look at ${file.name}</button> `);
  const noteLine = (isRefusal: boolean) => (note: Notice) => {
    const file = source?.files.find(({ name }) => name === note.file);
    const label = note.position ? 'Show the spot' : isRefusal && file && looksLikeDrawing(file) && 'Look at it';
    const link =
      file && label ? html`<button class="link" @click=${() => dialog.open(file, note)}>${label}</button>` : nothing;
    return html`${note.file === undefined ? '' : `${note.file}${note.place === undefined ? ':' : ','} `}${worded(note)} ${link}`;
  };
  const notSaved = () => html`<div class="message warning"><p>
    This job could not be saved in the browser (${unsaved}), so a reload would lose it. Remove recent jobs under Job to make room, or keep it in a file.
    <button class="link" @click=${() => saveProject(store)}>Save project</button>
  </p></div>`;
  const { notes = [], refusals = [] } = source ?? {};
  const unplaced = solution?.unplaced ?? [];
  // Folded, since the nest itself marks the parts at fault, and the user needs its room to move them.
  const invalid = `This layout is not valid, and cannot be downloaded: ${counted(faults.length, 'fault')}`;
  const reading = `How your files were read: ${counted(notes.length, 'note')}`;
  return html`<div class="messages">
    <div role="alert">${error === undefined ? nothing : closable('error', error, guard([store.state.rejected], looks))}</div>
    <div role="status">${unsaved === undefined ? nothing : notSaved()} ${warnings.map((warning) => closable('warning', warning))}</div>
    ${list('error', invalid, faults, ({ message }) => message, false)}
    ${guard([source], () => list('error', 'Files left out', refusals, noteLine(true)))}
    ${list('warning', 'About your download', exportNotices, String)}
    ${guard([solution], () => list('warning', 'Not placed', unplaced, ({ part, quantity, reason }) => `${amount(quantity)} × ${part}: ${reason}`))}
    ${guard([source], () => list('notice', reading, notes, noteLine(false), notes.length <= FEW_NOTICES))}
  </div>`;
}
