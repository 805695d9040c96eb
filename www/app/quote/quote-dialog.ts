// The quote for the nest on show, as it will print, beside the prices that it is made from.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';

import { messageOf } from '../../../sdk/engine/errors';
import type { Catalogue, Prices, Quote } from '../../../sdk/engine/types';
import { type Option, valueOf } from '../../shared/controls';
import { saveFile } from '../../shared/files';
import { counted } from '../../shared/format';
import { afterEdits } from '../actions/downloads';
import { setPricing } from '../edits/choices';
import { nameOfPart } from '../project/job';
import { type Pricing, nameOf } from '../project/project';
import type { Store } from '../store/store';
import { checkbox, iconButton, linkButton, selectField } from '../ui/controls';
import { field } from '../ui/fields';
import { pickFiles } from '../ui/file-picker';
import { Ruler } from '../ui/lengths';
import { ModalDialog, dialogStyles } from '../ui/modal-dialog';
import { printDocument } from '../ui/print';
import {
  isCatalogue,
  lacksMaterial,
  priceSource,
  pricedAs,
  pricesOf,
  shopCatalogue,
  withoutLeastSizes,
} from './price-source';
import { rateFields } from './rate-fields';

const NO_PRICES: Prices = { currency: 'EUR' };
const SOURCES: Option<string>[] = [
  ['shop', 'The shop’s'],
  ['own', 'Typed, or from a file'],
];

const styles = css`
  dialog {
    width: min(68rem, 100vw - 1rem); height: min(54rem, 100dvh - 1rem); max-height: none;
    &[open] { display: flex; flex-direction: column; gap: 0.75rem; }
  }
  .body { flex: 1; display: grid; grid-template: minmax(0, 1fr) / 19rem minmax(0, 1fr); gap: 1.1rem; min-height: 0; }
  .settings { display: flex; flex-direction: column; gap: 0.625rem; padding: 3px; overflow-y: auto; }
  details .fields { margin-top: 0.5rem; }
  textarea {
    padding: 0.3rem 0.55rem; border: 1px solid var(--field-line); border-radius: var(--radius);
    background: var(--panel); color: inherit; font: inherit; resize: vertical;
  }
  .paper { display: flex; flex-direction: column; gap: 0.5rem; }
  iframe { flex: 1; width: 100%; border: 1px solid var(--line); border-radius: var(--radius); background: white; }
  .waiting::first-letter { text-transform: uppercase; }
  .buttons {
    align-items: center; justify-content: flex-end;
    > button { flex: none; }
    > output { margin-right: auto; font-weight: 650; }
  }

  @media (max-width: 760px) {
    .body { display: block; overflow-y: auto; }
    .settings { overflow: visible; }
    .paper { margin-top: 0.75rem; }
    iframe { flex: none; height: 70dvh; }
    textarea { font-size: 1rem; }
    .buttons > output { flex-basis: 100%; }
    .buttons > button { flex: 1 1 auto; min-width: 0; padding-inline: 0.35rem; font-size: 0.8125rem; }
  }
`;

interface Printed {
  quote: Quote;
  page: string;
  /** The names of the parts that are too fine for the material that they are priced in. */
  tooFine: string[];
}

/** What holds for this quote alone, so that a rush is not charged to the next job. */
interface Particulars {
  reference: string;
  extras: string[];
  /** The catalogue's id for parts that name no material. */
  material?: string;
  customer?: string;
}

@customElement('quote-dialog')
export class QuoteDialog extends ModalDialog {
  static override styles = [dialogStyles, styles];

  @state() private accessor particulars: Particulars;
  @state() private accessor printed: Printed | undefined;
  @state() private accessor problem: string | undefined;
  /** Why the latest prices file was refused. */
  @state() private accessor refusal: string | undefined;
  /** What the latest pricing was started from. */
  #inputs: unknown[] = [];
  #pricing: Promise<void> = Promise.resolve();
  #unsubscribe: (() => void) | undefined;

  constructor(private readonly store: Store) {
    super();
    const today = new Date().toLocaleDateString('en-GB', { dateStyle: 'long' });
    this.particulars = { reference: today, extras: [] };
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#unsubscribe = this.store.subscribe(() => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unsubscribe?.();
  }

  protected override willUpdate(): void {
    const { state } = this.store;
    // A running search changes its nest many times a second, so its price is taken again only when it ends.
    const inputs = [state.open, priceSource(state), state.progress ? 'running' : state.nest, this.particulars];
    if (inputs.some((input, index) => input !== this.#inputs[index])) this.#pricing = this.#price(inputs);
  }

  protected override render(): TemplateResult {
    const { printed } = this;
    const close = () => this.dialog.close();
    const button = (label: string, use: (printed: Printed) => unknown, kind = '') =>
      html`<button class=${kind} ?disabled=${!printed} @click=${() => this.#withLatest(use)}>${label}</button>`;
    const json = ({ quote }: Printed) => this.#save('json', `${JSON.stringify(quote, undefined, 2)}\n`);
    return html`<dialog aria-labelledby="name" @close=${() => this.remove()}>
      <div class="heading"><h2 id="name">Quote</h2>${iconButton('close', 'Close', close)}</div>
      <div class="body">
        <div class="settings">${this.#prices()} ${this.#heading()}</div>
        <div class="paper">${this.#paper()}</div>
      </div>
      <div class="buttons">
        <output>${printed && `All parts: ${totalOf(printed.quote)}`}</output>
        ${button('Save as JSON', json)} ${button('Save as HTML', ({ page }) => this.#save('html', page))}
        ${button('Print', ({ page }) => printDocument('Quote', page), 'primary')}
      </div>
    </dialog>`;
  }

  #paper(): TemplateResult {
    const { progress } = this.store.state;
    if (this.problem !== undefined) return html`<p class="waiting bad" role="alert">${this.problem}</p>`;
    if (!this.printed) {
      const hasPrices = priceSource(this.store.state) !== undefined;
      return html`<p class="waiting">${hasPrices ? 'Pricing…' : 'Type your rates, or open a prices file.'}</p>`;
    }
    const { page, tooFine } = this.printed;
    // A new frame for each page, since loading one in the old frame would add to the browser's history.
    const frame = html`<iframe title="The quote" sandbox="allow-same-origin" .srcdoc=${page}></iframe>`;
    return html`<p class="doubt" ?hidden=${tooFine.length === 0}>
        ${counted(tooFine.length, 'part')} may be too fine to cut, such as ${tooFine[0]}.
      </p>
      <p class="hint" ?hidden=${!progress}>The search is still running, so the price may fall.</p>
      ${keyed(page, frame)}`;
  }

  #prices(): TemplateResult {
    const { state } = this.store;
    const source = priceSource(state);
    const choose = (name: string) => this.#keep({ prefersOwn: name === 'own' });
    return html`${shopCatalogue(state) ? selectField('Prices', SOURCES, isCatalogue(source) ? 'shop' : 'own', choose) : nothing}
    ${isCatalogue(source) ? this.#shopChoices(source) : this.#ownRates(source)}`;
  }

  #shopChoices({ materials, extras = [] }: Catalogue): TemplateResult {
    const { particulars } = this;
    const options = materials.map(({ id, name = id, thickness }): Option<string> => [
      id,
      thickness === undefined ? name : `${name} ${thickness} mm`,
    ]);
    const onMaterial = (material: string) => this.#change({ material: material || undefined });
    const extra = ({ id, name = id }: (typeof extras)[number]) => {
      const others = particulars.extras.filter((other) => other !== id);
      const onChange = (isOn: boolean) => this.#change({ extras: isOn ? [...others, id] : others });
      return checkbox(name, particulars.extras.includes(id), onChange);
    };
    return html`${
      this.store.state.open?.job.parts.some(lacksMaterial)
        ? selectField('Price as', [['', 'No material'], ...options], particulars.material ?? '', onMaterial)
        : nothing
    }
    ${extras.map(extra)}`;
  }

  #ownRates(prices: Prices | undefined): TemplateResult {
    const { open } = this.store.state;
    const lists = { material: prices?.materials, discount: prices?.discounts, extra: prices?.extras };
    const unseen = Object.entries(lists).flatMap(([noun, list]) => (list?.length ? counted(list.length, noun) : []));
    const save = () => saveFile('prices.json', `${JSON.stringify(prices, undefined, 2)}\n`);
    const ruler = new Ruler('mm', open?.project.choices.units);
    return html`${rateFields(prices ?? NO_PRICES, ruler, (prices) => this.#keep({ prices }))}
      <p class="hint" ?hidden=${unseen.length === 0}>The prices file also has ${unseen.join(' and ')}.</p>
      <p>
        ${linkButton('Open a prices file', () => this.#openPrices())}
        ${prices && html`· ${linkButton('Save', save)} · ${linkButton('Clear', () => this.#keep({ prices: undefined }))}`}
      </p>
      ${this.refusal === undefined ? nothing : html`<p class="hint bad" role="alert">${this.refusal}</p>`}`;
  }

  #heading(): TemplateResult {
    const { reference, customer = '' } = this.particulars;
    const { open } = this.store.state;
    const customers = (this.printed?.quote.customers ?? []).flatMap(({ customer }) => customer ?? []);
    const options: Option<string>[] = [['', 'All customers'], ...customers.map((name): Option<string> => [name, name])];
    const onCustomer = (name: string) => this.#change({ customer: name || undefined });
    const accept = (reference: string) => {
      this.#change({ reference });
      return Promise.resolve();
    };
    return html`${customers.length > 0 ? selectField('For', options, customer, onCustomer) : nothing}
      ${field({ label: 'Number or date', text: reference, needsLetters: true, accept })}
      <label class="field"><span>Your name and address</span>
        <textarea rows="3" .value=${open?.project.choices.pricing?.seller ?? ''}
          @change=${(event: Event) => this.#keep({ seller: valueOf(event) })}></textarea>
      </label>`;
  }

  #change(changes: Partial<Particulars>): void {
    this.particulars = { ...this.particulars, ...changes };
  }

  #keep(changes: Pricing): Promise<void> {
    this.refusal = undefined;
    return this.store.edit(setPricing(changes));
  }

  #openPrices(): void {
    pickFiles(async (load) => {
      try {
        const [file] = await load();
        if (file) await this.#keep({ prices: await this.store.engine.readPrices(file) });
      } catch (error) {
        this.refusal = messageOf(error);
      }
    });
  }

  async #price(inputs: unknown[]): Promise<void> {
    this.#inputs = inputs;
    const outcome = await this.#print().catch(messageOf);
    if (inputs !== this.#inputs) return;
    const printed = typeof outcome === 'string' ? undefined : outcome;
    [this.printed, this.problem] = [printed, typeof outcome === 'string' ? outcome : undefined];
  }

  async #print(): Promise<Printed | undefined> {
    const { store, particulars } = this;
    const source = priceSource(store.state);
    const { open, nest } = store.state;
    if (!source || !open) return undefined;
    if (nest?.faults.length !== 0) throw new Error('There is no valid layout to price. Nest again, or undo.');
    const { material, extras, reference, customer } = particulars;
    const chosen = isCatalogue(source) ? source.materials.find(({ id }) => id === material) : undefined;
    const job = chosen ? pricedAs(open.job, chosen) : open.job;
    const prices = await pricesOf(store.engine, source, extras);
    const quote = await store.engine.price(job, nest.solution, withoutLeastSizes(prices));
    if ('unplaced' in quote) throw new Error('A job with unplaced parts gets no price. Add stock, or leave them out.');
    const heading = { seller: open.project.choices.pricing?.seller, reference, customer };
    const found = new Set((await store.engine.findUncuttable(job, prices)).map(({ part }) => part));
    const tooFine = job.parts.filter(({ id }) => found.has(id)).map(nameOfPart);
    return { quote, tooFine, page: await store.engine.writeQuote(job, quote, heading) };
  }

  /** A click ends the typing of a rate, and must not take the price from before it. */
  async #withLatest(use: (printed: Printed) => unknown): Promise<void> {
    try {
      await afterEdits(this.store);
      await this.updateComplete;
      for (let awaited; awaited !== this.#pricing;) await (awaited = this.#pricing);
      await this.updateComplete;
      if (this.printed) await use(this.printed);
    } catch (error) {
      [this.printed, this.problem] = [undefined, messageOf(error)];
    }
  }

  #save(extension: string, text: string): void {
    const { open } = this.store.state;
    const forWhom = extension === 'html' ? this.particulars.customer : undefined;
    const stem = forWhom ?? (open ? nameOf(open.project.source) : 'parts').replace(/\.\w+$/, '');
    saveFile(`${stem}-quote.${extension}`, text);
  }
}

const totalOf = ({ total, decimals, currency }: Quote): string => `${total.toFixed(decimals)} ${currency}`;
