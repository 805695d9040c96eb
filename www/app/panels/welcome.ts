// What a first visit shows: the drop zone and the samples.

import { type TemplateResult, html } from 'lit-html';

import { SAMPLES, loadSample } from '../samples';
import type { Store } from '../store';
import { icon } from './icons';

export function sampleButtons(store: Store): TemplateResult[] {
  return SAMPLES.map(
    (sample) => html`<button class="sample item" @click=${() => store.open(() => loadSample(sample))}>
      <svg viewBox="0 0 48 48" aria-hidden="true"><path d=${sample.icon} /></svg>
      <strong>${sample.title}</strong> <small>${sample.about}</small>
    </button>`,
  );
}

export function welcome(store: Store): TemplateResult {
  return html`<section class="welcome">
    <h2>Cut more parts from less material</h2>
    <p>Nestling fits irregular shapes on rolls, sheets and hides. It runs on your own computer, and nothing is uploaded.</p>
    <label class="drop-zone" for="files">
      ${icon('drop')}
      <strong>Drop your files here</strong>
      <span>or click to choose them: SVG and DXF drawings, garment DXF, NESTLIB, research formats, a job in JSON or a saved project</span>
    </label>
    <p class="aside">No drawing? <button class="link" @click=${() => store.startEmpty()}>Start with rectangles and circles</button></p>
    <h3>Or try a sample</h3>
    <div class="samples">${sampleButtons(store)}</div>
  </section>`;
}

/** Shown only while files are dragged over the window. */
export function dropTargets(hasJob: boolean): TemplateResult {
  return html`<div class="drop-targets" aria-hidden="true">
    <div data-drop="add" ?hidden=${!hasJob}>Add to this job</div>
    <div data-drop="open">${hasJob ? 'Start a new job' : 'Drop to nest'}</div>
  </div>`;
}
