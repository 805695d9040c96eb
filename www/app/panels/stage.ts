// The canvas with the nest, its toolbar, its zoom buttons and its legend.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Placement } from '../../engine/types';
import { ZOOM_STEP } from '../../view/gestures';
import { NestView } from '../../view/nest-view';
import type { Picture } from '../../view/scene';
import { amount, counted, percent } from '../format';
import type { Ruler } from '../lengths';
import { matchPins } from '../pins';
import { type ShownNest, hasParts, hasStock, isBusy, rulerOf } from '../state';
import type { Store } from '../store';
import { tally } from '../tally';
import { iconButton } from './controls';
import { stockQuestion } from './stock';

const KEYS =
  'The nest. Arrow keys pan, plus and minus zoom, 0 fits. N and P go to the next and previous part, and Enter pins it.';

function pictureOf({ job, shapes, solution }: ShownNest, ruler: Ruler): Picture | undefined {
  if (!solution) return undefined;
  const { layouts } = solution;
  const { densities } = tally(shapes, solution);
  const captions = layouts.map(({ stock, repeat, length }, index) => {
    const shape = shapes.stock.find(({ id }) => id === stock);
    const extent = ruler.size(shape?.length ?? length, shape?.width ?? 0);
    return [repeat > 1 ? `${amount(repeat)} × ${stock}` : stock, percent(densities[index] ?? 0), extent].join(
      '  ·  ',
    );
  });
  return { shapes, layouts, captions, pinned: new Set(matchPins(job.pinned ?? [], layouts).keys()) };
}

export class Stage {
  readonly #canvas = Object.assign(document.createElement('canvas'), {
    tabIndex: 0,
    role: 'application',
    ariaLabel: KEYS,
  });
  readonly #view: NestView;
  #nest: ShownNest | undefined;
  #unit = '';
  #picture: Picture | undefined;
  #highlighted: Placement | undefined;

  constructor(
    private readonly store: Store,
    redraw: () => void,
  ) {
    this.#view = new NestView(this.#canvas, {
      chosen: (layout, placement) => store.togglePin(layout, placement),
      highlighted: (placement) => {
        this.#highlighted = placement;
        redraw();
      },
    });
  }

  template(nest: ShownNest): TemplateResult {
    this.#show(nest);
    const isRunning = isBusy(this.store.state);
    const hasPicture = Boolean(nest.solution?.layouts.length);
    return html`<div class="toolbar" ?hidden=${!hasPicture}>${this.#toolbar(nest, isRunning)}</div>
      <div class="stage ${nest.faults.length > 0 ? 'invalid' : ''}">
        ${this.#canvas} ${hasPicture ? nothing : this.#standIn(nest, isRunning)}
        <div class="tools" ?hidden=${!hasPicture}>
          <div class="legend">${this.#legend(nest)}<span aria-live="polite">${this.#hint(isRunning)}</span></div>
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
    if (this.#picture?.layouts[layout]) this.#view.fit();
  }

  #show(nest: ShownNest): void {
    const ruler = rulerOf(this.store.state);
    if (nest === this.#nest && ruler.unit === this.#unit) return;
    [this.#nest, this.#unit] = [nest, ruler.unit];
    this.#picture = pictureOf(nest, ruler);
    this.#view.show(this.#picture);
  }

  /** The tools for editing by hand. */
  #toolbar({ job }: ShownNest, isRunning: boolean): TemplateResult | typeof nothing {
    const pins = job.pinned?.length ?? 0;
    if (pins === 0) return nothing;
    return html`<button ?disabled=${isRunning} @click=${() => this.store.unpinAll()}>Unpin ${counted(pins, 'part')}</button>
      <button ?disabled=${isRunning} @click=${() => this.store.nestAgain()}>Nest the rest</button>`;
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
    if (!placement) return isRunning ? '' : 'Click a part to pin it';
    const { part, rotation, mirrored } = placement;
    const isPinned = this.#picture?.pinned.has(placement);
    const facts = [part, rotation !== 0 && `turned ${amount(rotation)}°`, mirrored && 'mirrored', isPinned && 'pinned'];
    return [...facts, isRunning && 'stop the run to pin or unpin'].filter(Boolean).join(' · ');
  }
}
