// The list of parts, each with its quantity and its rules.

import { type TemplateResult, html, nothing } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';
import { repeat } from 'lit-html/directives/repeat.js';

import { amount, counted } from '../format';
import type { Ruler } from '../lengths';
import { type Entry, type ShownNest, rulerOf } from '../state';
import type { Store } from '../store';
import { iconButton, menu } from './controls';
import { countReader, field, lengthField, lengthReader, onSubmit, readForm } from './fields';
import { icon } from './icons';
import { partThumbnail } from './thumbnails';
import { partTurning, turningInWords } from './turning';

/** The list comes in pages, so that thousands of kinds do not stall the page. */
const PAGE = 25;

function quickShape(store: Store, ruler: Ruler, kind: 'Rectangle' | 'Circle'): TemplateResult {
  const sides = kind === 'Circle' ? (['diameter'] as const) : (['length', 'width'] as const);
  const add = (form: HTMLFormElement) => {
    const readers = Object.fromEntries(
      sides.map((side) => [side, lengthReader(ruler, { ifEmpty: `Give the ${side}.` })]),
    );
    const values = readForm<string>(form, { ...readers, quantity: countReader(1) });
    if (!values) return;
    const { length = 0, width = 0, diameter, quantity = 1 } = values;
    void store.addShape(diameter === undefined ? { length, width } : { diameter }, quantity);
    // It stays open and ready, since cut lists are typed line after line.
    form.reset();
    form.querySelector('input')?.focus();
  };
  const onToggle = () => setTimeout(() => document.querySelector<HTMLElement>(`#${kind} input`)?.focus());
  const form = html`<form class="fields" aria-label="New ${kind.toLowerCase()}" novalidate @submit=${onSubmit(add)}>
    ${sides.map((name) => lengthField({ name, label: { length: 'Long side', width: 'Short side', diameter: 'Diameter' }[name] }, ruler))}
    ${field({ name: 'quantity', label: 'How many', placeholder: '1' })}
    <button class="primary">Add ${kind.toLowerCase()}</button>
  </form>`;
  return menu(kind, html`${icon('plus')}${kind}`, form, onToggle);
}

export class PartsPanel {
  #jobId = '';
  #filter = '';
  #page = 0;
  /** The id of the part whose rules are unfolded. */
  #open: string | undefined;

  constructor(
    private readonly store: Store,
    private readonly redraw: () => void,
  ) {}

  template(nest: ShownNest): unknown {
    if (nest.id !== this.#jobId) [this.#jobId, this.#filter, this.#page, this.#open] = [nest.id, '', 0, undefined];
    const ruler = rulerOf(this.store.state);
    return guard([nest.entries, ruler.unit, this.#filter, this.#page, this.#open], () => this.#section(nest, ruler));
  }

  #section(nest: ShownNest, ruler: Ruler): TemplateResult {
    const { entries, job } = nest;
    const isLong = entries.length > PAGE;
    const wanted = isLong ? this.#filter.trim().toLowerCase() : '';
    const found = entries.filter(({ part }) => part.id.toLowerCase().includes(wanted));
    const pages = Math.ceil(found.length / PAGE);
    const page = Math.max(0, Math.min(this.#page, pages - 1));
    const shown = found.slice(page * PAGE, (page + 1) * PAGE);
    const copies = job.parts.reduce((sum, { quantity }) => sum + (Number(quantity) || 0), 0);
    const onFilter = (event: Event) => {
      [this.#filter, this.#page] = [(event.target as HTMLInputElement).value, 0];
      this.redraw();
    };
    const turn = (step: number) => () => {
      this.#page = page + step;
      this.redraw();
    };
    return html`<section>
      <h2>Parts <small>${copies > 0 ? `${amount(copies)} in all, of ${counted(job.parts.length, 'shape')}` : ''}</small></h2>
      <div class="buttons">${quickShape(this.store, ruler, 'Rectangle')} ${quickShape(this.store, ruler, 'Circle')}</div>
      <div class="finder" ?hidden=${!isLong}>
        <input type="search" aria-label="Find a part" placeholder="Find a part" .value=${this.#filter} @input=${onFilter} />
        <span aria-live="polite">${found.length === 0 ? 'None' : `${page + 1} of ${pages}`}</span>
        ${iconButton('left', 'Previous page', turn(-1), page === 0)} ${iconButton('right', 'Next page', turn(1), page >= pages - 1)}
      </div>
      <ul class="parts">${repeat(
        shown,
        ({ part }) => part.id,
        (entry) => this.#row(nest, entry, ruler),
      )}</ul>
    </section>`;
  }

  #row(nest: ShownNest, { part, shape, index }: Entry, ruler: Ruler): TemplateResult {
    const { id, quantity } = part;
    const isOpen = id === this.#open;
    const onToggle = () => {
      this.#open = isOpen ? undefined : id;
      this.redraw();
    };
    const take = (text: string) => {
      const isUnlimited = nest.shapes.goal === 'value' && /^(|∞|unlimited)$/i.test(text);
      const quantity = isUnlimited ? 'unlimited' : countReader(0, undefined, true)(text);
      if (quantity !== 'unlimited' && typeof quantity === 'string') return quantity;
      return this.store.changePart('Change quantity', { id, quantity });
    };
    const text = quantity === 'unlimited' ? '∞' : String(quantity);
    return html`<li class=${index === undefined ? 'left-out' : ''}>
      <button class="row" aria-expanded=${isOpen} title=${id} @click=${onToggle}>
        ${partThumbnail(shape, index)}
        <strong>${id}</strong>
        <span>${ruler.size(shape.length, shape.width)}</span>
        <span>${index === undefined ? 'left out' : turningInWords(part)}${icon('down')}</span>
      </button>
      ${field({ label: `Quantity of ${id}`, isLabelHidden: true, text, take })}
      ${isOpen ? this.#rules(nest, part) : nothing}
    </li>`;
  }

  #rules({ edits }: ShownNest, part: Entry['part']): TemplateResult {
    const { store } = this;
    const { id } = part;
    const [label, act] = edits.added.some((added) => added.id === id)
      ? ['Remove', () => store.removeShape(id)]
      : part.quantity === 0
        ? ['Bring back', () => store.changePart('Bring back part', { id, quantity: undefined })]
        : ['Leave out', () => store.changePart('Leave out part', { id, quantity: 0 })];
    return html`<div class="rules">
      ${partTurning(store, part)}
      <div class="buttons">
        <button title="Cut the other parts from this shape" @click=${() => store.useAsStock(id)}>Use as stock</button>
        <button @click=${act}>${label}</button>
      </div>
    </div>`;
  }
}
