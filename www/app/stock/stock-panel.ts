// What the parts are cut from: rolls, sheets, offcuts and remnants.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';

import type { Goal, Stock } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { amount } from '../../shared/format';
import { stockThumbnail } from '../../shared/thumbnails';
import { otherJobs, refreshRecent } from '../actions/recent';
import { addRemnant, addStockFiles } from '../actions/stock';
import { setGoal } from '../edits/rules';
import { addStock, changeStock, resetStock, resized } from '../edits/stock';
import { hasStock, isRoll, unusedId } from '../project/job';
import type { RecentJob } from '../storage/job-storage';
import { iconButton, select, selectField } from '../ui/controls';
import { countParser, field, lengthField, lengthParser, numberField, numberParser } from '../ui/fields';
import { pickFiles } from '../ui/file-picker';
import { icon } from '../ui/icons';
import { menu, menuItem } from '../ui/menu';
import { ProjectPanel } from '../ui/panel';
import { sidePanelStyles } from '../ui/styles';
import { nameOfSize, sizeNamed, sizeOptions } from './common-sizes';

const GOALS: Option<Goal>[] = [
  ['sheets', 'All parts, on the least stock'],
  ['value', 'Fill the stock that I have'],
];
/** A hide shop's file can hold thousands, which nobody edits one by one. */
const MAX_CARDS = 12;
const MAX_REMNANTS = 3;

type ChangeStock = (change: (type: Stock) => Stock | undefined) => Promise<void>;

const styles = css`
  .stock { display: grid; gap: 0.75rem; }
  li {
    display: grid; gap: 0.4rem; min-width: 0;
    + li { padding-top: 0.6rem; border-top: 1px dashed var(--line); }
  }
  .title {
    display: flex; align-items: center; gap: 0.25rem;
    .thumbnail { flex: none; width: 2rem; height: 1.5rem; }
    .field { flex: 1; }
    .square { margin-right: -0.4rem; color: var(--quiet); }
    & input { font-weight: 500; }
    & input:not(:hover, :focus, [aria-invalid='true']) { border-color: transparent; }
  }
`;

@customElement('stock-panel')
export class StockPanel extends ProjectPanel {
  static override styles = [sidePanelStyles, styles];

  @property({ attribute: false }) accessor recent: RecentJob[] = [];

  protected override render(): TemplateResult {
    const { job, shapes, project } = this.open;
    const priced = job.stock.filter(({ cost }) => cost !== undefined).length;
    const more = job.stock.length - MAX_CARDS;
    const hasSheets = hasStock(job) && shapes.goal !== 'length';
    return html`<div class="heading"><h2>Stock</h2>${this.#addMenu()}</div>
      <p class="hint doubt" ?hidden=${!project.edits.isStockSuggested}>
        The drawing gives no stock, so this size is a suggestion. Type your own.
      </p>
      <ul class="stock">${job.stock.slice(0, MAX_CARDS).map((type, index) => this.#card(type, index))}</ul>
      <p class="hint" ?hidden=${more <= 0}>And ${amount(more)} more, as their file gives them.</p>
      <p class="hint doubt" ?hidden=${priced === 0 || priced === job.stock.length}>
        Stock without a cost counts at its area, and is used last. Give each kind a cost, 0 if it is free.
      </p>
      ${hasSheets ? selectField('Goal', GOALS, shapes.goal, (goal) => this.store.edit(setGoal(goal))) : nothing}`;
  }

  #addMenu(): TemplateResult {
    const { store } = this;
    const { id, job, project } = this.open;
    const { source, edits } = project;
    const add = (type: Stock) => () => store.edit(addStock([type]));
    const noteIf = (replaces: boolean) => (replaces && !edits.isStockSuggested ? 'In place of the present stock' : '');
    const fromFile = () => pickFiles((load) => addStockFiles(store, load));
    const remnants = otherJobs(store, this.recent, id).filter(({ hasRemnant }) => hasRemnant);
    const remnant = ({ id, name }: RecentJob, index: number) =>
      menuItem(`Remnant of ${index === 0 ? 'the last' : 'an earlier'} job`, () => addRemnant(store, id), name);
    const reset = menuItem('The stock of the files', () => store.edit(resetStock()), noteIf(hasStock(job)));
    const content = html`
      ${menuItem('Sheet', add({ id: 'sheet', length: 2440, width: 1220 }), noteIf(job.stock.some(isRoll)))}
      ${menuItem('Roll', add({ id: 'roll', width: 1500 }), noteIf(hasStock(job)))}
      ${menuItem('Offcut from a file…', fromFile, 'A drawing of its shape, or a saved remnant')}
      ${remnants.slice(0, MAX_REMNANTS).map(remnant)} ${edits.stock && hasStock(source.job) ? reset : nothing}`;
    return menu('add-stock', html`${icon('plus')}Add stock`, content, () => refreshRecent(store));
  }

  #card(type: Stock, index: number): TemplateResult {
    const { job, shapes } = this.open;
    const shape = shapes.stock[index];
    const change: ChangeStock = (change) => this.store.edit(changeStock(index, change));
    const extent = this.ruler.size(shape?.length ?? 0, shape?.width ?? 0);
    const rename = (id: string) => {
      if (id === '') return 'Give it a name.';
      if (id !== type.id && unusedId(id, job.stock) !== id) return 'Another kind has that name.';
      return change((old) => ({ ...old, id }));
    };
    return html`<li>
      <div class="title" role="group" aria-label=${type.id}>
        ${shape && stockThumbnail(shape)}
        ${field({ label: 'Name', isLabelHidden: true, needsLetters: true, text: type.id, accept: rename })}
        ${iconButton('close', `Remove ${type.id}`, () => change(() => undefined))}
      </div>
      <div class="fields" role="group" aria-label="Size and supply of ${type.id}">
        ${type.outline ? html`<p class="hint wide">Shaped piece, within ${extent}</p>` : this.#size(type, change)}
        ${isRoll(type) ? nothing : this.#supply(type, change)}
      </div>
    </li>`;
  }

  #size(type: Stock, change: ChangeStock): TemplateResult {
    const { ruler, open } = this;
    const isAlone = open.job.stock.length === 1;
    const [width, length] = [type.width, type.length].map((side) => side && side * open.shapes.millimetresPerUnit);
    const chosen = nameOfSize(width, length);
    const options = sizeOptions(ruler, isAlone);
    if (!chosen) options.unshift(['', 'Your own size']);
    const parseLength = lengthParser(ruler, isAlone ? {} : { ifEmpty: 'A roll cannot be mixed with sheets.' });
    const parseWidth = lengthParser(ruler, { ifEmpty: 'Give the width.' });
    const onSize = (name: string) => change((old) => resized(old, ...sizeNamed(name)));
    const onLength = (length?: number) => change((old) => resized(old, old.width, length));
    const onWidth = (width?: number) => change((old) => resized(old, width, old.length));
    return html`<div class="field wide">${select('Common size', options, chosen ?? '', onSize)}</div>
      ${lengthField({ label: 'Length', placeholder: 'Roll' }, ruler, length, parseLength, onLength)}
      ${lengthField({ label: 'Width' }, ruler, width, parseWidth, onWidth)}`;
  }

  #supply({ quantity, cost }: Stock, change: ChangeStock): TemplateResult {
    const inStock = { label: 'In stock', placeholder: this.open.shapes.goal === 'value' ? '1' : 'Any' };
    const onQuantity = (quantity?: number) => change((old) => ({ ...old, quantity }));
    const onCost = (cost?: number) => change((old) => ({ ...old, cost }));
    const parseCost = numberParser('a price such as 1250 or 42.50');
    return html`${numberField(inStock, quantity, countParser(1), onQuantity)}
      ${numberField({ label: 'Cost of one', placeholder: 'None' }, cost, parseCost, onCost)}`;
  }
}
