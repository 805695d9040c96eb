// The page: joins the engine, the store and the panels.

import { type TemplateResult, html, render } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';
import { keyed } from 'lit-html/directives/keyed.js';

import { Engine } from '../../sdk/engine/engine';
import { sitePlatform } from '../../sdk/engine/site-platform';
import { keepOffline } from '../offline/offline';
import { readAddress } from './address';
import { listenForDrops, loadFiles } from './files';
import { advancedPanel } from './panels/advanced';
import { densityCurve } from './panels/curve';
import { downloads } from './panels/downloads';
import { DrawingDialog } from './panels/drawing-dialog';
import { announcement, figures, proof, runButton } from './panels/figures';
import { filesPanel, garmentPanel } from './panels/file-list';
import { header, listenForKeys } from './panels/header';
import { messages } from './panels/messages';
import { PartsPanel } from './panels/parts';
import { rulesPanel } from './panels/rules';
import { sheetsStrip } from './panels/sheets';
import { Stage } from './panels/stage';
import { stockPanel } from './panels/stock';
import { dropTargets, welcome } from './panels/welcome';
import { type ShownNest, isBusy, phaseOf } from './state';
import { Store } from './store';

const main = document.querySelector('main') as HTMLElement;
const { presets, warnings } = readAddress(location.search);
const engine = new Engine(sitePlatform, { threads: presets.threads });
const store = new Store(engine, presets, redraw);
const stage = new Stage(store, engine, redraw);
const parts = new PartsPanel(store, redraw);
const dialog = new DrawingDialog(store, engine, redraw);
let isRedrawDue = false;

function board(nest: ShownNest): TemplateResult {
  const { state } = store;
  return html`<section class="board" aria-label="Nest">
    <div class="summary">${figures(state, nest)} ${densityCurve(state, nest)} ${runButton(store, nest)}</div>
    <progress aria-label="Progress" class=${isBusy(state) ? '' : 'idle'} .value=${state.progress?.share ?? 0}></progress>
    ${announcement(state, nest)} ${proof(state, nest)} ${messages(store, dialog)} ${stage.template(nest)}
    ${guard([nest], () => sheetsStrip(nest, (layout) => stage.showSheet(layout)))} ${downloads(store, engine, nest)}
  </section>`;
}

/** A search changes none of what these show, so they are not built again while it runs. */
function sides(nest: ShownNest): TemplateResult {
  const { choices, recent } = store.state;
  const files = guard([nest.source], () => [filesPanel(store, dialog, nest), garmentPanel(store, nest)]);
  const stock = guard([nest.entries, choices.units, recent.map(({ id }) => id).join()], () => stockPanel(store, nest));
  const rules = guard([nest.entries, choices.units], () => rulesPanel(store, nest));
  // New fields for a new job, so that nothing half typed is carried over.
  return html`<div class="sides">
    <section class="side how" aria-label="How to cut">${keyed(nest.id, [stock, rules])} ${advancedPanel(store, engine, nest)}</section>
    <section class="side what" aria-label="What to cut">${keyed(nest.id, [files, parts.template(nest)])}</section>
  </div>`;
}

function draw(): void {
  const { nest, threads, isRestoring, pending } = store.state;
  const waiting = html`<p class="waiting">${isRestoring ? 'Opening your last job…' : 'Reading your files…'}</p>`;
  const start = () =>
    html`<div class="start">${messages(store, dialog)} ${isRestoring || pending > 0 ? waiting : welcome(store)}</div>`;
  render(
    html`${header(store)} ${nest ? [board(nest), sides(nest)] : start()} ${dialog.template()} ${dropTargets(nest !== undefined)}`,
    main,
  );
  main.dataset.state = phaseOf(store.state);
  main.dataset.threads = String(threads);
}

/** Changes that come together are drawn together. Not by animation frames, which a hidden tab does not get. */
function redraw(): void {
  if (isRedrawDue) return;
  isRedrawDue = true;
  queueMicrotask(() => {
    isRedrawDue = false;
    draw();
  });
}

draw();
keepOffline();
for (const warning of warnings) store.warn(warning);
listenForKeys(store);
listenForDrops((files, purpose) => void store[purpose === 'add' ? 'addFiles' : 'open'](() => loadFiles(files)));
addEventListener('beforeunload', (event) => {
  if (store.state.unsaved !== undefined) event.preventDefault();
});
void store.restore();
engine.warmUp().then(
  () => performance.mark('engine-ready'),
  () => store.warn('The nesting engine could not start. Check your connection, and that your browser is up to date.'),
);
