// The figures of the best layout and the progress of the search, with the button that stops and starts it.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';

import { percent } from '../../shared/format';
import { resume } from '../actions/search';
import { isComplete } from '../project/job';
import { isBusy } from '../store/state';
import { NestPanel } from '../ui/panel';
import { controlStyles } from '../ui/styles';
import { curveStyles, densityCurve } from './density-curve';
import { type Figure, nestFigures, proofFigures } from './figures';

const styles = css`
  .summary {
    display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem 1.5rem; padding: 0.75rem var(--inset) 0.55rem;
    & dt, & figcaption { color: var(--quiet); font-size: var(--text-small); }
    & small { display: block; min-height: 1.2em; font-weight: 400; line-height: 1.2; }
    .good, .bad { font-weight: 650; }
  }
  .figures {
    display: flex; flex-wrap: wrap; gap: 0.3rem 1.6rem; margin-right: auto;
    & dd {
      font-size: var(--text-figure); font-weight: 620; font-variant-numeric: tabular-nums; line-height: 1.2;
      white-space: nowrap;
    }
    @container (max-width: 42rem) {
      flex: 1 0 100%; justify-content: space-between; column-gap: 0.8rem;
      & dd { font-size: 1.0625rem; }
    }
  }
  .proof, .proof dl, .proof dl div { display: flex; flex-wrap: wrap; gap: 0.2rem 1.25rem; }
  .proof {
    padding: 0.45rem var(--inset); border-bottom: 1px solid var(--line);
    font-size: 0.8125rem; font-variant-numeric: tabular-nums;
    & dl div { gap: 0.35rem; }
    & dt { color: var(--quiet); }
    & strong { font-weight: 600; }
  }
  progress {
    flex: none; width: 100%; height: 2px; border: 0; appearance: none; background: var(--line);
    &.idle { height: 1px; margin-top: 1px; }
    &::-webkit-progress-bar { background: var(--line); }
    &::-webkit-progress-value { background: var(--accent); }
    &::-moz-progress-bar { background: var(--accent); }
  }
`;

function figureList(kind: string, figures: Figure[]): TemplateResult {
  const tone = (note: string) => (note.startsWith('optimal') ? 'good' : /\bnot\b/.test(note) ? 'bad' : '');
  const item = ([label, text = '–', note]: Figure) =>
    html`<div><dt>${label}</dt><dd>${text} <small class=${tone(note || '')}>${note || ''}</small></dd></div>`;
  return html`<dl class=${kind}>${figures.map(item)}</dl>`;
}

@customElement('nest-summary')
export class NestSummary extends NestPanel {
  static override styles = [controlStyles, curveStyles, styles];

  /** A search can end under the finger, or start as the press leaves an edited field. The click must not undo that. */
  #wasBusyAtPress: boolean | undefined;

  protected override render(): TemplateResult {
    const { open, state } = this;
    const { nest, progress } = state;
    const proof = proofFigures(open, state);
    // For a screen reader, to which the figures would be too restless.
    const announcement = isBusy(state)
      ? 'Nesting.'
      : nest && `Nested, at a density of ${percent(nest.solution.density)}.`;
    return html`<div class="summary">
        ${figureList('figures', nestFigures(open, state))} ${densityCurve(state, open.shapes.goal)}
        ${isComplete(open.job) || isBusy(state) ? this.#runButton() : nothing}
      </div>
      <progress aria-label="Progress" class=${isBusy(state) ? '' : 'idle'} .value=${progress?.share ?? 0}></progress>
      <p class="visually-hidden" aria-live="polite">${announcement}</p>
      ${
        proof &&
        html`<div class="proof">
        <strong class=${proof.isProven ? 'good' : ''}>${proof.status}</strong> ${figureList('', proof.figures)}
      </div>`
      }`;
  }

  /** One button changes its role, so that the keyboard's focus stays on it. */
  #runButton(): TemplateResult {
    const [busy, { nest }] = [isBusy(this.state), this.state];
    const label = busy ? 'Stop' : !nest ? 'Nest' : nest.faults.length > 0 ? 'Nest again' : 'Go on';
    const title = busy ? 'End the search, and keep the best layout' : 'Search for a better layout';
    const onClick = (event: MouseEvent) => {
      const isByPointer = event.detail > 0;
      if (isByPointer && this.#wasBusyAtPress === !busy) return;
      if (busy) this.store.stop();
      else void resume(this.store);
    };
    return html`<button class="primary" title=${title} @pointerdown=${() => (this.#wasBusyAtPress = busy)}
      @click=${onClick}>${label}</button>`;
  }
}
