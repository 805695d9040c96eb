// The pieces of a lesson's notes: the idea, the legend, settings and things to try.

import { type TemplateResult, html, svg } from 'lit-html';
import { live } from 'lit-html/directives/live.js';

import { type Ink, colourOf, hatches } from './figure';

/** A sample in a 32 by 22 box around the origin, and what it means. */
export type Key = [sample: Ink, meaning: string];

export const patch = (style: string): Ink =>
  svg`<rect class=${style} x="-13" y="-8" width="26" height="16" fill=${colourOf(0)} />`;
export const spot = (style: string, radius = 5): Ink => svg`<circle class=${style} r=${radius} />`;
export const stroke = (style: string): Ink => svg`<path class=${style} d="M-13 0H13" />`;
export const ARROW: Ink = svg`<path class="arrow" d="M-13 0H6" /><path class="arrow-head" d="M14 0l-11 -5v10z" />`;

export const idea = (paragraphs: TemplateResult): TemplateResult =>
  html`<h2>The idea</h2>
    ${paragraphs}`;

export function legend(keys: Key[]): TemplateResult {
  const { definitions, variables } = hatches('key', 6);
  const row = ([sample, meaning]: Key) =>
    html`<li><svg class="drawing" viewBox="-16 -11 32 22" aria-hidden="true">${sample}</svg>${meaning}</li>`;
  return html`<h2>What you see</h2>
    <svg class="definitions" aria-hidden="true"><defs>${definitions}</defs></svg>
    <ul class="legend" style=${variables}>
      ${keys.map(row)}
    </ul>`;
}

export const tasks = (texts: string[]): TemplateResult =>
  html`<h2>Try it</h2>
    <ul class="tasks">
      ${texts.map((text) => html`<li>${text}</li>`)}
    </ul>`;

export function menu(
  label: string,
  choices: (readonly [value: string, text: string])[],
  chosen: string,
  choose: (value: string) => void,
): TemplateResult {
  return html`<label class="field">
    <span>${label}</span>
    <select aria-label=${label} @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
      ${choices.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
    </select>
  </label>`;
}

export const MOST_SEED = 999_999;

export function seedField(
  seed: number,
  choose: (seed: number) => void,
  label = 'Seed of the random choices',
): TemplateResult {
  const change = ({ target }: Event) => {
    const input = target as HTMLInputElement;
    if (input.reportValidity()) choose(input.valueAsNumber);
  };
  return html`<label class="field">
    <span>${label}</span>
    <input type="number" required min="0" max=${MOST_SEED} step="1" .value=${String(seed)} @change=${change} />
  </label>`;
}

/** What just happened, and what that means. */
export const caption = (sentence: string, gloss = '', tone = '', isQuiet = false): TemplateResult =>
  html`<div class="caption ${tone}" aria-live=${isQuiet ? 'off' : 'polite'} aria-atomic="true">
    <p class="sentence">${sentence}</p>
    <p class="gloss">${gloss}</p>
  </div>`;

/** A row of named figures. */
export const readings = (figures: [name: string, value: string][]): TemplateResult =>
  html`<dl class="readings">
    ${figures.map(
      ([name, value]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
