// The dialog in which a part gets its match point, with its axes and its link.

import { type TemplateResult, css, html, nothing, svg } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';

import type { Axes, Match } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { partColour } from '../../shared/palette';
import type { Point } from '../../shared/placement';
import { partFigure } from '../../shared/thumbnails';
import { changePart } from '../edits/parts';
import { nameOfPart } from '../project/job';
import { isOf, materialOf } from '../project/materials';
import type { OpenProject, PartRow } from '../project/project';
import { scaledMatch } from '../project/units';
import type { Store } from '../store/store';
import { linkButton, selectField } from '../ui/controls';
import { lengthField, lengthParser, textField } from '../ui/fields';
import { Ruler } from '../ui/lengths';
import { ModalDialog, dialogStyles } from '../ui/modal-dialog';
import { type SnapPoint, distance, snapPoints } from './snap-points';

const AXES: Option<Axes>[] = [
  ['xy', 'Along and across the stock'],
  ['x', 'Only along the stock'],
  ['y', 'Only across the stock'],
];
const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
/** In CSS pixels: a click this near a corner or a notch means that. */
const SNAP_DISTANCE = 16;
/** Around the part, as a share of its diagonal. */
const PADDING = 0.05;
const MAX_LINKS_OFFERED = 8;

const styles = css`
  dialog {
    width: min(40rem, 100vw - 1rem);
    &[open] { display: grid; gap: 0.625rem; }
  }
  h2 { overflow-wrap: anywhere; }
  svg {
    width: 100%; height: min(20rem, 29vh); border-radius: var(--radius); background: var(--page); cursor: crosshair;
    & :is(.snap, .chosen) { fill: none; stroke-linecap: round; vector-effect: non-scaling-stroke; }
    .snap { stroke: var(--accent); stroke-width: 7; }
    .chosen { stroke: var(--error); stroke-width: 1.5; }
    .chosen.dot { stroke-width: 11; }
  }
  .field + .hint { margin-top: 0.25rem; }
  .links button { margin-left: 0.4rem; }
  .buttons { justify-content: flex-end; > button { flex: none; } .remove { margin-right: auto; } }
`;

@customElement('match-dialog')
export class MatchDialog extends ModalDialog {
  static override styles = [dialogStyles, styles];

  @query('.plane') private accessor plane!: SVGGElement;
  /** In the job's units. */
  @state() private accessor draft: Match;
  readonly #snaps: SnapPoint[];

  constructor(
    private readonly store: Store,
    private readonly open: OpenProject,
    private readonly row: PartRow,
  ) {
    super();
    this.#snaps = snapPoints(row.part, row.shape);
    this.draft = row.part.match ?? { point: this.#snaps[0]?.point ?? [row.shape.x, row.shape.y], axes: 'xy' };
  }

  protected override render(): TemplateResult {
    const { part } = this.row;
    const { job } = this.open;
    const hasPattern = job.stock.filter(isOf(materialOf(part, job.units), job.units)).some(({ pattern }) => pattern);
    const remove = html`<button class="remove" @click=${() => this.#save(null)}>Remove match</button>`;
    return html`<dialog aria-labelledby="title" @close=${() => this.remove()}>
      <h2 id="title">Match point of ${nameOfPart(part)}</h2>
      <p class="hint" id="help">Click the point that must lie on the stripes or plaid. It snaps to corners and notches,
        and the arrow keys go from one of those to the next.</p>
      ${this.#picture()}
      <p class="hint" aria-live="polite">${this.#describePoint()}</p>
      <div class="fields">
        ${this.#coordinate(0, 'From the left')} ${this.#coordinate(1, 'From the bottom')}
        ${selectField('Matched', AXES, this.draft.axes, (axes) => this.#change({ axes }))} ${this.#link()}
      </div>
      <p class="hint doubt" ?hidden=${hasPattern}>Its stock has no pattern yet, so the match has no effect. Give the
        repeats under Stock, “Stripes or plaid”.</p>
      <div class="buttons">
        ${part.match ? remove : nothing}
        <button @click=${() => this.dialog.close()}>Cancel</button>
        <button class="primary" @click=${() => this.#save(this.draft)}>Save match</button>
      </div>
    </dialog>`;
  }

  #change(changes: Partial<Match>): Promise<void> {
    this.draft = { ...this.draft, ...changes };
    return Promise.resolve();
  }

  #save(match: Match | null): void {
    const inMillimetres = match && scaledMatch(match, this.open.shapes.millimetresPerUnit);
    void this.store.edit(changePart('Change match', { id: this.row.part.id, match: inMillimetres }));
    this.dialog.close();
  }

  /** Like the part's path, it is measured from the corner of the part's box. */
  #picture(): TemplateResult {
    const { shape, index = 0 } = this.row;
    const pad = PADDING * Math.hypot(shape.length, shape.width);
    const at = ([x, y]: Point) => `M${x - shape.x} ${y - shape.y}`;
    const chosen = at(this.draft.point);
    return html`<svg tabindex="0" role="application" aria-label="The part" aria-describedby="help"
      viewBox="${-pad} ${-shape.width - pad} ${shape.length + 2 * pad} ${shape.width + 2 * pad}"
      @click=${(event: MouseEvent) => this.#onClick(event)} @keydown=${(event: KeyboardEvent) => this.#onKey(event)}>
      ${svg`<g class="plane" transform="scale(1 -1)">
        ${partFigure(shape, partColour(index))}
        <path class="snap" d=${this.#snaps.map(({ point }) => `${at(point)}h0`).join('')} />
        <path class="chosen" d="${chosen}m${-pad} 0h${2 * pad}${chosen}m0 ${-pad}v${2 * pad}" />
        <path class="chosen dot" d="${chosen}h0" />
      </g>`}
    </svg>`;
  }

  #nearestSnap(to: Point): { index: number; away: number } {
    const distances = this.#snaps.map(({ point }) => distance(point, to));
    const away = Math.min(...distances);
    return { index: distances.indexOf(away), away };
  }

  #onClick({ clientX, clientY }: MouseEvent): void {
    const toScreen = this.plane.getScreenCTM();
    if (!toScreen) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toScreen.inverse());
    const point: Point = [this.row.shape.x + x, this.row.shape.y + y];
    const { index, away } = this.#nearestSnap(point);
    const snap = away * toScreen.a <= SNAP_DISTANCE ? this.#snaps[index] : undefined;
    void this.#change({ point: snap?.point ?? point });
  }

  #onKey(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const { index, away } = this.#nearestSnap(this.draft.point);
    // Points that coincide would hold the keys up, so the search goes on to one that lies elsewhere.
    const inTurn = this.#snaps.map((_, count) => this.#snaps.at((index + step * count) % this.#snaps.length));
    const next = away > 0 ? inTurn[0] : inTurn.find((snap) => snap && distance(snap.point, this.draft.point) > 0);
    if (next) void this.#change({ point: next.point });
  }

  #describePoint(): string {
    const [{ shape }, ruler, { point }] = [this.row, Ruler.of(this.open), this.draft];
    const { index, away } = this.#nearestSnap(point);
    const kind = (away <= 1e-6 * shape.length ? this.#snaps[index]?.kind : undefined) ?? 'A point';
    return `${kind} at ${ruler.length(point[0] - shape.x)}, ${ruler.length(point[1] - shape.y)}`;
  }

  #coordinate(axis: 0 | 1, label: string): TemplateResult {
    const [{ shape }, ruler, scale] = [this.row, Ruler.of(this.open), this.open.shapes.millimetresPerUnit];
    const corner = axis === 0 ? shape.x : shape.y;
    const apply = (millimetres = 0) => {
      const [[x, y], to] = [this.draft.point, corner + millimetres / scale];
      return this.#change({ point: axis === 0 ? [to, y] : [x, to] });
    };
    const parse = lengthParser(ruler, { mayBeZero: true });
    return lengthField({ label }, ruler, (this.draft.point[axis] - corner) * scale, parse, apply);
  }

  #link(): TemplateResult {
    const { link } = this.draft;
    const known = [...new Set(this.open.job.parts.flatMap(({ match }) => match?.link ?? []))];
    const offered = known.filter((name) => name !== link).slice(0, MAX_LINKS_OFFERED);
    const options = { label: 'Link', placeholder: 'None: it lies on the start of a repeat', text: link };
    return html`<div class="wide">
      ${textField(options, (text) => this.#change({ link: text === '' ? undefined : text }))}
      <p class="hint">Points with the same link, on all their copies, need only agree with each other.</p>
      <p class="hint links" ?hidden=${offered.length === 0}>
        In this job: ${offered.map((name) => linkButton(name, () => this.#change({ link: name })))}
      </p>
    </div>`;
  }
}
