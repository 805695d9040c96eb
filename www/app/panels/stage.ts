// The canvas with the nest, its toolbar, its zoom buttons and its legend.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Engine } from '../../../sdk/engine/engine';
import type { Placement } from '../../../sdk/engine/types';
import { ZOOM_STEP } from '../../view/gestures';
import { NestView } from '../../view/nest-view';
import type { Picture } from '../../view/scene';
import { Editing, faultySeats } from '../editing/editing';
import { KEYS, toolbar } from '../editing/toolbar';
import { amount, percent } from '../format';
import type { Ruler } from '../lengths';
import { matchPins } from '../pins';
import { type ShownNest, hasParts, hasStock, isBusy, rulerOf } from '../state';
import type { Store } from '../store';
import { tally } from '../tally';
import { iconButton } from './controls';
import { stockQuestion } from './stock';

function pictureOf(nest: ShownNest, ruler: Ruler): Picture | undefined {
  const { job, shapes, solution } = nest;
  if (!solution) return undefined;
  const { layouts } = solution;
  const { densities } = tally(shapes, solution);
  const captions = layouts.map(({ stock, repeat, length }, index) => {
    const shape = shapes.stock.find(({ id }) => id === stock);
    const extent = ruler.size(shape?.length ?? length, shape?.width ?? 0);
    return [repeat > 1 ? `${amount(repeat)} × ${stock}` : stock, percent(densities[index] ?? 0), extent].join('  ·  ');
  });
  return {
    shapes,
    layouts,
    captions,
    pinned: new Set(matchPins(job.pinned ?? [], layouts).keys()),
    faulty: faultySeats(nest),
  };
}

export class Stage {
  readonly #canvas = Object.assign(document.createElement('canvas'), {
    tabIndex: 0,
    role: 'application',
    ariaLabel: `The nest. ${KEYS.map(([keys, effect]) => `${keys}: ${effect}.`).join(' ')}`,
  });
  readonly #view: NestView;
  readonly #editing: Editing;
  #nest: ShownNest | undefined;
  #unit = '';
  #picture: Picture | undefined;
  #highlighted: Placement | undefined;

  constructor(
    private readonly store: Store,
    engine: Engine,
    redraw: () => void,
  ) {
    this.#view = new NestView(this.#canvas, {
      chosen: (layout, placement) => store.togglePin(layout, placement),
      highlighted: (placement) => {
        if (placement !== this.#highlighted) this.#editing.forgetNews();
        this.#highlighted = placement;
        redraw();
      },
    });
    this.#editing = new Editing(store, engine, this.#view, { show: (nest) => this.#show(nest), redraw });
  }

  template(nest: ShownNest): TemplateResult {
    this.#show(nest);
    const isRunning = isBusy(this.store.state);
    const hasPicture = Boolean(nest.solution?.layouts.length);
    return html`<div class="toolbar" ?hidden=${!hasPicture}>${toolbar(this.store, this.#view, this.#editing.hand, nest)}</div>
      <div class="stage ${nest.faults.length > 0 ? 'invalid' : ''}">
        ${this.#canvas} ${hasPicture ? nothing : this.#standIn(nest, isRunning)}
        <div class="tools" ?hidden=${!hasPicture}>
          <div class="legend">${this.#legend(nest)}<span aria-live="polite">${this.#editing.news ?? this.#hint(isRunning)}</span></div>
          <div class="zoom">
            ${iconButton('minus', 'Zoom out', () => this.#view.zoom(1 / ZOOM_STEP))}
            ${iconButton('plus', 'Zoom in', () => this.#view.zoom(ZOOM_STEP))}
            <button class="quiet" @click=${() => this.#view.fit()}>Fit</button>
          </div>
        </div>
      </div>`;
  }

  /** Brings one layout into sight. */
  showSheet(layout: number): void {
    this.#view.showSheet(layout);
  }

  #show(nest: ShownNest): void {
    const ruler = rulerOf(this.store.state);
    if (nest === this.#nest && ruler.unit === this.#unit) return;
    [this.#nest, this.#unit] = [nest, ruler.unit];
    this.#picture = pictureOf(nest, ruler);
    this.#view.show(this.#picture);
  }

  #standIn(nest: ShownNest, isRunning: boolean): TemplateResult {
    if (!hasParts(nest.job))
      return html`<div class="question">
        <h2>${hasStock(nest.job) ? 'The stock is ready' : 'What will you cut?'}</h2>
        <p>Drop your drawings here, or add rectangles and circles under Parts.</p>
      </div>`;
    if (!hasStock(nest.job)) return stockQuestion(this.store);
    const words = isRunning
      ? 'Finding a first layout…'
      : nest.solution
        ? 'No part could be placed.'
        : 'There is no layout yet.';
    return html`<p class="waiting">${words}</p>`;
  }

  #legend({ shapes, job }: ShownNest): TemplateResult[] {
    const keys = [
      ['defect', 'Defect or hole', shapes.stock.some((stock) => stock.holes.length > 0)],
      ['zone', 'Lower grade', shapes.stock.some((stock) => stock.zones.length > 0)],
      ['pinned', 'Pinned', Boolean(job.pinned?.length)],
    ] as const;
    return keys
      .filter(([, , isUsed]) => isUsed)
      .map(([kind, label]) => html`<span class="key ${kind}">${label}</span>`);
  }

  #hint(isRunning: boolean): string {
    const placement = this.#highlighted;
    if (!placement) return isRunning ? '' : 'Drag a part to move it, or click it to turn or pin it';
    const { part, rotation, mirrored } = placement;
    const isPinned = this.#picture?.pinned.has(placement);
    const facts = [part, rotation !== 0 && `turned ${amount(rotation)}°`, mirrored && 'mirrored', isPinned && 'pinned'];
    return [...facts, isRunning && 'stop the run to edit'].filter(Boolean).join(' · ');
  }
}
