// The list of parts, each with its quantity and its rules.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';

import type { Part, Rotations } from '../../../sdk/engine/types';
import { type Option, valueOf } from '../../shared/controls';
import { amount, counted } from '../../shared/format';
import { clamp, sum } from '../../shared/math';
import { partColour } from '../../shared/palette';
import { partThumbnail } from '../../shared/thumbnails';
import { changePart, removePart } from '../edits/parts';
import { useAsStock } from '../edits/stock';
import type { PartRow } from '../project/project';
import { checkbox, iconButton, selectField } from '../ui/controls';
import { countParser, field } from '../ui/fields';
import { icon } from '../ui/icons';
import { editable } from '../ui/numbers';
import { ProjectPanel } from '../ui/panel';
import { sidePanelStyles } from '../ui/styles';
import { NAMED_ROTATIONS, ROTATION_OPTIONS, describeOrientations, nameOfRotations, parseAngles } from './rotations';
import { shapeMenu } from './shape-menu';

/** The list comes in pages, so that thousands of part types do not stall the page. */
const PAGE_SIZE = 25;

const styles = css`
  .finder {
    display: flex; align-items: center;
    & span { padding: 0 0.2rem 0 0.6rem; color: var(--quiet); font-size: var(--text-small); white-space: nowrap; }
  }
  .parts { margin: 0 -0.5rem; }
  li {
    display: grid; grid-template-columns: minmax(0, 1fr) 3.6rem; column-gap: 0.25rem; align-items: center;
    padding-right: 0.5rem; border-radius: var(--radius);
    &:has(.rules) { margin-block: 0.25rem; background: var(--page); }
    &.left-out strong { color: var(--quiet); }
    > .field {
      display: contents;
      & input { padding-inline: 0.2rem; text-align: center; }
      .field-error { grid-column: 1 / -1; text-align: right; }
    }
  }
  .row {
    display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 0 0.7rem; padding: 0.35rem 0.5rem;
    border-color: transparent; background: none; line-height: 1.25; text-align: left;
    &:hover:enabled { border-color: transparent; background: var(--tint); }
    & span {
      overflow: hidden; color: var(--quiet); font-size: var(--text-small); font-weight: 400;
      text-overflow: ellipsis;
    }
    .thumbnail { grid-row: span 3; width: 2.75rem; height: 2.4rem; }
    .icon { width: 1em; height: 1em; margin-left: 0.2em; vertical-align: -0.15em; stroke-width: 2.4; }
    &[aria-expanded='true'] .icon { rotate: 180deg; }
  }
  .rules { grid-column: 1 / -1; display: grid; gap: 0.5rem; padding: 0.25rem 0 0.6rem 0.5rem; }
`;

@customElement('parts-panel')
export class PartsPanel extends ProjectPanel {
  static override styles = [sidePanelStyles, styles];

  @state() private accessor filter = '';
  @state() private accessor page = 0;
  /** The id of the part whose rules are unfolded. */
  @state() private accessor unfolded: string | undefined;

  protected override render(): TemplateResult {
    const { store, ruler } = this;
    const { rows, job } = this.open;
    const isLong = rows.length > PAGE_SIZE;
    const wanted = isLong ? this.filter.trim().toLowerCase() : '';
    const found = rows.filter(({ part }) => part.id.toLowerCase().includes(wanted));
    const pages = Math.ceil(found.length / PAGE_SIZE);
    const page = clamp(this.page, 0, Math.max(0, pages - 1));
    const shown = found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
    const copies = sum(job.parts.map(({ quantity }) => Number(quantity) || 0));
    const onFilter = (event: Event) => ([this.filter, this.page] = [valueOf(event), 0]);
    const idOf = ({ part }: PartRow) => part.id;
    return html`<h2>
        Parts <small>${copies > 0 ? `${amount(copies)} in all, of ${counted(job.parts.length, 'shape')}` : ''}</small>
      </h2>
      <div class="buttons">${shapeMenu(store, ruler, 'Rectangle')} ${shapeMenu(store, ruler, 'Circle')}</div>
      <div class="finder" ?hidden=${!isLong}>
        <input type="search" aria-label="Find a part" placeholder="Find a part" @input=${onFilter} />
        <span aria-live="polite">${found.length === 0 ? 'None' : `${page + 1} of ${pages}`}</span>
        ${iconButton('left', 'Previous page', () => (this.page = page - 1), page === 0)}
        ${iconButton('right', 'Next page', () => (this.page = page + 1), page >= pages - 1)}
      </div>
      <ul class="parts">${repeat(shown, idOf, (row) => this.#row(row))}</ul>`;
  }

  #row({ part, shape, index }: PartRow): TemplateResult {
    const { id } = part;
    const isUnfolded = id === this.unfolded;
    const accept = (text: string) => {
      const isUnlimited = this.open.shapes.goal === 'value' && /^(|∞|unlimited)$/i.test(text);
      const quantity = isUnlimited ? 'unlimited' : countParser(0, undefined, true)(text);
      if (quantity !== 'unlimited' && typeof quantity === 'string') return quantity;
      return this.store.edit(changePart('Change quantity', { id, quantity }));
    };
    const text = part.quantity === 'unlimited' ? '∞' : String(part.quantity);
    return html`<li class=${index === undefined ? 'left-out' : ''}>
      <button class="row" aria-expanded=${isUnfolded} title=${id}
        @click=${() => (this.unfolded = isUnfolded ? undefined : id)}>
        ${partThumbnail(shape, index === undefined ? undefined : partColour(index))}
        <strong>${id}</strong>
        <span>${this.ruler.size(shape.length, shape.width)}</span>
        <span>${index === undefined ? 'left out' : describeOrientations(part)}${icon('down')}</span>
      </button>
      ${field({ label: `Quantity of ${id}`, isLabelHidden: true, text, accept })}
      ${isUnfolded ? html`<div class="rules">${this.#orientations(part)} ${this.#buttons(part)}</div>` : nothing}
    </li>`;
  }

  #orientations({ id, rotations, mirror }: Part): TemplateResult {
    const name = nameOfRotations(rotations);
    const options: Option<string>[] = name ? ROTATION_OPTIONS : [['', 'These angles'], ...ROTATION_OPTIONS];
    const rotate = (rotations?: Rotations) => this.store.edit(changePart('Change rotations', { id, rotations }));
    const onMirror = (mirror: boolean) => this.store.edit(changePart('Change mirroring', { id, mirror }));
    const accept = (text: string) => {
      const angles = parseAngles(text);
      return typeof angles === 'string' ? angles : rotate(angles);
    };
    const text = rotations === 'free' ? '' : rotations.map(editable).join(', ');
    return html`${selectField('Turning', options, name ?? '', (name) => rotate(NAMED_ROTATIONS.get(name)))}
      ${rotations === 'free' ? nothing : field({ label: 'Angles', unit: '°', needsLetters: true, text, accept })}
      ${checkbox('May be flipped over (mirrored)', mirror, onMirror)}`;
  }

  #buttons({ id, quantity }: Part): TemplateResult {
    const [label, edit] = this.open.project.edits.added.some((added) => added.id === id)
      ? ['Remove', removePart(id)]
      : quantity === 0
        ? ['Bring back', changePart('Bring back part', { id, quantity: undefined })]
        : ['Leave out', changePart('Leave out part', { id, quantity: 0 })];
    return html`<div class="buttons">
      <button title="Cut the other parts from this shape"
        @click=${() => this.store.edit(useAsStock(id))}>Use as stock</button>
      <button @click=${() => this.store.edit(edit)}>${label}</button>
    </div>`;
  }
}
