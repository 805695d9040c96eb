// The bar on top: the job's name, undo and redo, and the ways to another job.

import { type TemplateResult, html, nothing } from 'lit-html';

import { takeFiles } from '../files';
import { MOST_JOBS } from '../keeping/shelf';
import { type RecentJob, nameOf } from '../state';
import type { Store } from '../store';
import { iconButton, item, menu } from './controls';
import { saveProject } from './downloads';
import { isBeingTyped } from './fields';
import { icon } from './icons';
import { sampleButtons } from './welcome';

const LOGO = new URL('../logo.svg', import.meta.url).href;
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** A field with fresh typing in it keeps its own undo. */
export function listenForKeys(store: Store): void {
  addEventListener('keydown', (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector('dialog[open]')) return;
    const key = event.key.toLowerCase();
    const way = key === 'y' || (key === 'z' && event.shiftKey) ? 'redo' : key === 'z' ? 'undo' : undefined;
    if (key === 's' && store.state.nest) void saveProject(store);
    else if (way && !isBeingTyped(event.target)) void store[way]();
    else return;
    event.preventDefault();
  });
}

function jobMenu(store: Store): TemplateResult {
  const { nest, recent } = store.state;
  const others = recent.filter(({ id }) => !store.isShown(id));
  const row = ({ id, name, savedAt }: RecentJob) =>
    html`<li>${item(name, () => store.openRecent(id), WHEN.format(savedAt))}${iconButton('close', `Forget ${name}`, () => store.forget(id))}</li>`;
  const content = html`${item('New job', () => store.startEmpty(), 'From rectangles and circles, or files that you add')}
    ${item('Save project', () => saveProject(store), 'One file, to open again like any other', !nest)}
    ${
      others.length === 0
        ? nothing
        : html`<hr /><h2>Recent jobs <small>this browser keeps the last ${MOST_JOBS}</small></h2><ul class="recent">${others.map(row)}</ul>`
    }`;
  return menu('job', html`Job${icon('down')}`, content, () => store.listRecent());
}

export function header(store: Store): TemplateResult {
  const { nest, undoable, redoable } = store.state;
  const step = (way: 'undo' | 'redo', label: string, action: string | undefined) =>
    iconButton(
      way,
      action === undefined ? label : `${label}: ${action.toLowerCase()}`,
      () => store[way](),
      action === undefined,
    );
  const onFiles = (event: Event) => takeFiles(event.target as HTMLInputElement, (load) => store.open(load));
  return html`<header>
    <h1><img src=${LOGO} alt="" />Nestling</h1>
    <p class="job-name">${nest && nameOf(nest)}</p>
    <div class="history" ?hidden=${!nest && redoable === undefined}>${step('undo', 'Undo', undoable)} ${step('redo', 'Redo', redoable)}</div>
    <nav aria-label="Jobs and lessons">
      <a class="button quiet" href="classroom/">Classroom</a>
      ${nest ? menu('samples', html`Samples${icon('down')}`, sampleButtons(store)) : nothing} ${jobMenu(store)}
      <label class="button picker">Open files<input id="files" type="file" multiple @change=${onFiles} /></label>
    </nav>
  </header>`;
}
