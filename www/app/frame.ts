// Lays out the panels in `<main>`, and gives each the part of the state that it shows.
//
// The frame is in the light DOM, where scripts find the contract's hooks with `document.querySelector`.

import { type TemplateResult, html, nothing, render } from 'lit';
import { cache } from 'lit/directives/cache.js';
import { keyed } from 'lit/directives/keyed.js';

import './export/export-bar';
import './files/drop-targets';
import './files/files-panel';
import { hasGarments } from './files/garment-panel';
import './header/page-header';
import './messages/message-list';
import './methods/advanced-panel';
import './nest/nest-stage';
import './nest/nest-summary';
import './parts/parts-panel';
import type { OpenProject } from './project/project';
import './rules/rules-panel';
import './start/start-screen';
import './stock/stock-panel';
import { type State, phaseOf } from './store/state';
import type { Store } from './store/store';

const start = (store: Store, state: State) =>
  html`<div class="start">
    <message-list .store=${store} .state=${state}></message-list>
    <start-screen .store=${store} .state=${state}></start-screen>
  </div>`;

function workbench(store: Store, state: State, open: OpenProject): TemplateResult {
  const how = html`<stock-panel .store=${store} .open=${open} .recent=${state.recent}></stock-panel>
    <rules-panel .store=${store} .open=${open}></rules-panel>`;
  const what = html`<files-panel .store=${store} .open=${open}></files-panel>
    ${hasGarments(open) ? html`<garment-panel .store=${store} .open=${open}></garment-panel>` : nothing}
    <parts-panel .store=${store} .open=${open}></parts-panel>`;
  // Keyed, so that nothing half typed is carried over to a new project.
  return html`<section class="board" aria-label="Nest">
      <nest-summary .store=${store} .open=${open} .state=${state}></nest-summary>
      <message-list .store=${store} .state=${state}></message-list>
      <nest-stage .store=${store} .open=${open} .state=${state}></nest-stage>
      <export-bar .store=${store} .open=${open} .state=${state}></export-bar>
    </section>
    <div class="sides">
      <section class="side how" aria-label="How to cut">
        ${keyed(open.id, how)}
        <advanced-panel .store=${store} .open=${open} .state=${state}></advanced-panel>
      </section>
      <section class="side what" aria-label="What to cut">${keyed(open.id, what)}</section>
    </div>`;
}

export function renderFrame(main: HTMLElement, store: Store): void {
  const { state } = store;
  // Cached, so that the page has one canvas and one view for good.
  const page = html`<page-header .store=${store} .state=${state}></page-header>
    ${cache(state.open ? workbench(store, state, state.open) : start(store, state))}
    <drop-targets .store=${store} .state=${state}></drop-targets>`;
  render(page, main);
  main.dataset.state = phaseOf(state);
  main.dataset.threads = String(state.threads);
}
