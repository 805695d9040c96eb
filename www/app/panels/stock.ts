// What the parts are cut from: rolls, sheets, offcuts and remnants.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Goal, Stock } from '../../../sdk/engine/types';
import { chooseFiles } from '../files';
import { amount } from '../format';
import { freshId, isRoll } from '../job/edits';
import { Ruler } from '../lengths';
import { type ShownNest, rulerOf } from '../state';
import type { Store } from '../store';
import { type Option, iconButton, item, menu, select, selectField } from './controls';
import { countReader, field, lengthField, lengthReader, numberField, numberReader, onSubmit, readForm } from './fields';
import { icon } from './icons';
import { stockThumbnail } from './thumbnails';

/** In millimetres. One without a length is a roll. */
const PRESETS: [name: string, width: number, length?: number][] = [
  ['A4', 210, 297],
  ['A3', 297, 420],
  ['Small laser bed', 200, 300],
  ['Laser bed', 400, 600],
  ['Laser sheet, 20 × 12 in', 304.8, 508],
  ['Large laser bed', 600, 900],
  ['Half board', 1220, 1220],
  ['Birch plywood', 1525, 1525],
  ['Board', 1220, 2440],
  ['Board, 8 × 4 ft', 1219.2, 2438.4],
  ['Chipboard', 2070, 2800],
  ['Small metal sheet', 1000, 2000],
  ['Medium metal sheet', 1250, 2500],
  ['Large metal sheet', 1500, 3000],
  ['Metal sheet, 10 × 5 ft', 1524, 3048],
  ['Vinyl roll, 24 in', 609.6],
  ['Narrow cloth', 1120],
  ['Cloth', 1500],
];
const GOALS: Option<Goal>[] = [
  ['sheets', 'All parts, on the least stock'],
  ['value', 'Fill the stock that I have'],
];
/** A hide shop's file can hold thousands, which nobody edits one by one. */
const MOST_CARDS = 12;
const MOST_REMNANTS = 3;

/** Only the page's own names follow the shape, so that a roll is not called a sheet. */
function resized(kind: Stock, width: number | undefined, length: number | undefined): Stock {
  const id = ['roll', 'sheet'].includes(kind.id) ? (length === undefined ? 'roll' : 'sheet') : kind.id;
  return length === undefined ? { id, width, zones: kind.zones ?? [] } : { ...kind, id, width, length };
}

function presetOptions(ruler: Ruler, mayBeRoll: boolean): Option<string>[] {
  const metric = new Ruler('mm', ruler.unit);
  return PRESETS.filter(([, , length]) => mayBeRoll || length !== undefined).map(([name, width, length]) => [
    name,
    `${name} (${length === undefined ? `roll, ${metric.length(width)}` : metric.size(length, width)})`,
  ]);
}

const preset = (name: string) => PRESETS.find(([other]) => other === name);

/** What stands in place of the nest while a job has no stock. */
export function stockQuestion(store: Store): TemplateResult {
  const ruler = rulerOf(store.state);
  const add = (width?: number, length?: number) => store.addStock(resized({ id: 'sheet' }, width, length));
  const submit = (form: HTMLFormElement) => {
    const size = readForm(form, {
      width: lengthReader(ruler, { ifEmpty: 'Give the width of the roll or sheet.' }),
      length: lengthReader(ruler),
    });
    if (size) void add(size.width, size.length);
  };
  return html`<form class="question" novalidate @submit=${onSubmit(submit)}>
    <h2>What will you cut these from?</h2>
    <p>Give a roll’s width, or a sheet’s width and length. You can also drop a saved remnant.</p>
    <div class="fields">
      ${lengthField({ name: 'width', label: 'Width' }, ruler)} ${lengthField({ name: 'length', label: 'Length', placeholder: 'Roll' }, ruler)}
      ${selectField('Or a common size', [['', 'Choose…'], ...presetOptions(ruler, true)], '', (name) => add(preset(name)?.[1], preset(name)?.[2]))}
    </div>
    <button class="primary">Nest</button>
  </form>`;
}

type Change = (changes: (kind: Stock) => Stock | undefined) => Promise<void>;

function sizeFields(ruler: Ruler, { job, shapes }: ShownNest, kind: Stock, change: Change): TemplateResult {
  const isAlone = job.stock.length === 1;
  const [width, length] = [kind.width, kind.length].map((side) => side && side * shapes.millimetresPerUnit);
  const isNear = (one = 0, other = 0) => Math.abs(one - other) < 1e-6;
  const chosen = PRESETS.find((other) => isNear(other[1], width) && isNear(other[2], length))?.[0];
  const options = presetOptions(ruler, isAlone);
  if (!chosen) options.unshift(['', 'Your own size']);
  const readLength = lengthReader(ruler, isAlone ? {} : { ifEmpty: 'A roll cannot be mixed with sheets.' });
  const readWidth = lengthReader(ruler, { ifEmpty: 'Give the width.' });
  const onPreset = (name: string) => change((old) => resized(old, preset(name)?.[1], preset(name)?.[2]));
  const onLength = (length?: number) => change((old) => resized(old, old.width, length));
  const onWidth = (width?: number) => change((old) => resized(old, width, old.length));
  return html`<div class="field wide">${select('Common size', options, chosen ?? '', onPreset)}</div>
    ${lengthField({ label: 'Length', placeholder: 'Roll' }, ruler, length, readLength, onLength)}
    ${lengthField({ label: 'Width' }, ruler, width, readWidth, onWidth)}`;
}

function supplyFields(goal: Goal, { quantity, cost }: Stock, change: Change): TemplateResult {
  const onQuantity = (quantity?: number) => change((old) => ({ ...old, quantity }));
  const onCost = (cost?: number) => change((old) => ({ ...old, cost }));
  const readCost = numberReader('a price such as 1250 or 42.50');
  return html`${numberField({ label: 'In stock', placeholder: goal === 'value' ? '1' : 'Any' }, quantity, countReader(1), onQuantity)}
    ${numberField({ label: 'Cost of one', placeholder: 'None' }, cost, readCost, onCost)}`;
}

function card(store: Store, nest: ShownNest, kind: Stock, index: number): TemplateResult {
  const { job, shapes } = nest;
  const ruler = rulerOf(store.state);
  const shape = shapes.stock[index];
  const change: Change = (changes) => store.changeStock(index, changes);
  const extent = ruler.size(shape?.length ?? 0, shape?.width ?? 0);
  const rename = (id: string) => {
    if (id === '') return 'Give it a name.';
    return id !== kind.id && freshId(id, job.stock) !== id
      ? 'Another kind has that name.'
      : change((old) => ({ ...old, id }));
  };
  return html`<li>
    <div class="title" role="group" aria-label=${kind.id}>
      ${shape && stockThumbnail(shape)} ${field({ label: 'Name', isLabelHidden: true, needsLetters: true, text: kind.id, take: rename })}
      ${iconButton('close', `Remove ${kind.id}`, () => change(() => undefined))}
    </div>
    <div class="fields" role="group" aria-label="Size and supply of ${kind.id}">
      ${kind.outline ? html`<p class="hint wide">Shaped piece, within ${extent}</p>` : sizeFields(ruler, nest, kind, change)}
      ${isRoll(kind) ? nothing : supplyFields(shapes.goal, kind, change)}
    </div>
  </li>`;
}

function addMenu(store: Store, { job, source, edits }: ShownNest): TemplateResult {
  const remnants = store.state.recent
    .filter(({ id, hasRemnant }) => hasRemnant && !store.isShown(id))
    .slice(0, MOST_REMNANTS);
  const hasRoll = job.stock.some(isRoll);
  const instead = (isSo: boolean) => (isSo && !edits.isStockSuggested ? 'In place of the present stock' : undefined);
  const content = html`
    ${item('Sheet', () => store.addStock({ id: 'sheet', length: 2440, width: 1220 }), instead(hasRoll))}
    ${item('Roll', () => store.addStock({ id: 'roll', width: 1500 }), instead(job.stock.length > 0))}
    ${item('Offcut from a file…', () => chooseFiles((load) => store.addStockFiles(load)), 'A drawing of its shape, or a saved remnant')}
    ${remnants.map(({ id, name }, index) => item(index === 0 ? 'Remnant of the last job' : 'Remnant of an earlier job', () => store.addRemnant(id), name))}
    ${edits.stock && source.job.stock.length > 0 ? item('The stock of the files', () => store.resetStock(), instead(job.stock.length > 0)) : nothing}`;
  return menu('add-stock', html`${icon('plus')}Add stock`, content, () => store.listRecent());
}

export function stockPanel(store: Store, nest: ShownNest): TemplateResult {
  const { job, shapes, edits } = nest;
  const priced = job.stock.filter(({ cost }) => cost !== undefined).length;
  const more = job.stock.length - MOST_CARDS;
  const hasSheets = job.stock.length > 0 && shapes.goal !== 'length';
  return html`<section>
    <div class="heading"><h2>Stock</h2>${addMenu(store, nest)}</div>
    <p class="hint doubt" ?hidden=${!edits.isStockSuggested}>The drawing gives no stock, so this size is a suggestion. Type your own.</p>
    <ul class="stock">${job.stock.slice(0, MOST_CARDS).map((kind, index) => card(store, nest, kind, index))}</ul>
    <p class="hint" ?hidden=${more <= 0}>And ${amount(more)} more, as their file gives them.</p>
    <p class="hint doubt" ?hidden=${priced === 0 || priced === job.stock.length}>Stock without a cost counts at its area, and is used last. Give each kind a cost, 0 if it is free.</p>
    ${hasSheets ? selectField('Goal', GOALS, shapes.goal, (goal) => store.changeRules('Change goal', { goal })) : nothing}
  </section>`;
}
