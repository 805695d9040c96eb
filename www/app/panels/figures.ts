// The figures of the best solution, with what has been proven about it, and the button that stops and starts a run.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Solution } from '../../../sdk/engine/types';
import { amount, counted, percent } from '../format';
import { type ShownNest, type State, isBusy, isComplete, rulerOf } from '../state';
import type { Store } from '../store';
import { tally } from '../tally';

type Figure = [label: string, text: string | undefined, note?: string | false];

const hasPrices = ({ job }: ShownNest) => job.stock.some((stock) => stock.cost !== undefined);

/** A length, a value or a cost, which is an area where there are no prices. */
function goalAmount(state: State, nest: ShownNest, value: number): string {
  const { goal } = nest.shapes;
  if (goal === 'length') return rulerOf(state).length(value);
  return goal === 'value' || hasPrices(nest) ? amount(value) : rulerOf(state).area(value);
}

const verdictOn = (solution: Solution | undefined) =>
  solution?.optimal ? 'optimal' : solution?.optimal_on_grid ? 'optimal on its grid' : undefined;

/** The goal's own figure comes first, with what has been proven about it. */
function goalFigures(state: State, nest: ShownNest): Figure[] {
  const { shapes, solution } = nest;
  const sum = solution && tally(shapes, solution);
  const verdict = nest.faults.length > 0 ? 'not valid' : verdictOn(solution);
  const bound = solution?.bound;
  const proof = verdict ?? (bound !== undefined && `bound ${goalAmount(state, nest, bound)}`);
  const sheets = sum && amount(sum.sheets);
  if (shapes.goal === 'length')
    return [['Length', solution && goalAmount(state, nest, solution.layouts[0]?.length ?? 0), proof]];
  if (shapes.goal === 'value')
    return [
      ['Value', sum && amount(sum.value), proof],
      ['Sheets', sheets],
    ];
  if (hasPrices(nest))
    return [
      ['Sheets', sheets],
      ['Cost', sum && amount(sum.cost), proof],
    ];
  // Without prices the cost is an area, which says most as a number of sheets.
  const each = shapes.stock.length === 1 ? shapes.stock[0]?.cost : undefined;
  return [
    [
      'Sheets',
      sheets,
      verdict ?? (each && bound !== undefined ? `bound ${amount(Math.ceil(bound / each - 1e-6))}` : proof),
    ],
  ];
}

function list(kind: string, all: Figure[]): TemplateResult {
  const tone = (note: Figure[2]) =>
    note === false || note === undefined ? '' : note.startsWith('optimal') ? 'good' : /\bnot\b/.test(note) ? 'bad' : '';
  const item = ([label, text = '–', note]: Figure) =>
    html`<div><dt>${label}</dt><dd>${text} <small class=${tone(note)}>${note || ''}</small></dd></div>`;
  return html`<dl class=${kind}>${all.map(item)}</dl>`;
}

export function figures(state: State, nest: ShownNest): TemplateResult {
  const { progress, threads } = state;
  const { solution, shapes } = nest;
  const missing = solution?.unplaced.reduce((total, { quantity }) => total + quantity, 0) ?? 0;
  const seconds = (progress ?? solution)?.seconds;
  return list('figures', [
    ...goalFigures(state, nest),
    ['Density', solution && percent(solution.density)],
    ['Parts', solution && amount(tally(shapes, solution).placed), missing > 0 && `${amount(missing)} not placed`],
    ['Time', seconds?.toFixed(1).concat(' s'), threads > 0 && seconds !== undefined && counted(threads, 'thread')],
  ]);
}

/** For a screen reader, to which the figures would be too restless. */
export function announcement(state: State, { solution }: ShownNest): TemplateResult {
  const words = isBusy(state) ? 'Nesting.' : solution && `Nested, at a density of ${percent(solution.density)}.`;
  return html`<p class="unseen" aria-live="polite">${words}</p>`;
}

/** The state of an exact method's search: live during its run, and as it ended after that. */
export function proof(state: State, nest: ShownNest): TemplateResult | typeof nothing {
  const { solution } = nest;
  const live = state.progress?.proof;
  const ended = state.progress || solution?.nodes === undefined ? undefined : solution;
  if (!live && !ended) return nothing;
  const isOnGrid = live?.on_grid ?? ended?.bound_on_grid !== undefined;
  const incumbent = live ? live.incumbent : ended?.layouts[0]?.length;
  const bound = live?.bound ?? ended?.bound_on_grid ?? ended?.bound;
  const gap = (live ?? ended)?.gap;
  const written = (value: number | undefined) => (value === undefined ? undefined : goalAmount(state, nest, value));
  const words = live
    ? 'Searching for a proof'
    : (verdictOn(ended)?.replace('optimal', 'Proven optimal') ?? 'Not proven optimal');
  return html`<div class="proof">
    <strong class=${verdictOn(ended) ? 'good' : ''}>${words}</strong>
    ${list('', [
      ['Incumbent', written(incumbent)],
      [isOnGrid ? 'Bound on the grid' : 'Bound', written(bound)],
      // Rounded up, so that only a closed gap shows 0.
      ['Gap', gap === undefined ? undefined : `${(Math.max(0, Math.ceil(gap * 1e4 - 1e-6)) / 100).toFixed(2)} %`],
      ['Nodes', amount((live ?? ended)?.nodes ?? 0)],
    ])}
  </div>`;
}

/** A run can end under the finger, or start as the press leaves an edited field. The click must not undo that. */
let wasRunningAtPress: boolean | undefined;

export function runButton(store: Store, { job, solution, faults }: ShownNest): TemplateResult | typeof nothing {
  if (!isComplete(job)) return nothing;
  const isRunning = isBusy(store.state);
  // One button changes its role, so that the keyboard's focus stays on it.
  const label = isRunning ? 'Stop' : !solution ? 'Nest' : faults.length > 0 ? 'Nest again' : 'Go on';
  const onClick = (event: MouseEvent) => {
    const isByPointer = event.detail > 0;
    if (isByPointer && wasRunningAtPress === !isRunning) return;
    if (isRunning) store.stop();
    else void store.goOn();
  };
  const title = isRunning ? 'End the search, and keep the best layout' : 'Search for a better layout';
  return html`<button class="primary run" title=${title} @pointerdown=${() => (wasRunningAtPress = isRunning)} @click=${onClick}>${label}</button>`;
}
