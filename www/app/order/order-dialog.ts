// The Order table: a spreadsheet as it is read. Changes show in it at once, and reach the project with its button.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';

import { messageOf } from '../../../sdk/engine/errors';
import type { DecimalMark, SpreadsheetPreview } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { counted } from '../../shared/format';
import { type LoadFiles, unpacked } from '../actions/dropped-files';
import { previewSpreadsheets } from '../results/reading';
import type { Store } from '../store/store';
import { iconButton, linkButton, selectField } from '../ui/controls';
import { pickFiles } from '../ui/file-picker';
import { loaderOfDrop } from '../ui/folders';
import { UNIT_OPTIONS } from '../ui/lengths';
import { ModalDialog, dialogStyles } from '../ui/modal-dialog';
import { type OrderDraft, applyDraft, draftOf, keepDraft, spreadsheetSettings, withSpreadsheet } from './draft';
import { type ChangeSpreadsheet, type OrderGrid, faultText } from './order-grid';

const MARKS: Option<DecimalMark | ''>[] = [
  ['', 'As the cells show'],
  ['point', 'Point: 1,200.5'],
  ['comma', 'Comma: 1.200,5'],
];

const styles = css`
  dialog {
    width: calc(100vw - 1rem); height: calc(100dvh - 1rem); max-height: none;
    &[open] { display: flex; flex-direction: column; gap: 0.625rem; }
    > * { flex: none; }
    > order-grid { flex: 1; }
  }
  h2 { overflow-wrap: anywhere; }
  .options { display: flex; flex-wrap: wrap; gap: 0.625rem; > * { flex: 0 1 10rem; } }
  .problem {
    display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem 0.5rem; padding: 0.4rem 0.75rem;
    border: 1px solid var(--line); border-left: 4px solid var(--error); border-radius: var(--radius);
    & + & { margin-top: 0.4rem; }
    > p { flex: 1 1 20rem; max-height: 6rem; overflow: auto; overflow-wrap: anywhere; }
  }
  [role='status']:not(:has(*)) { position: absolute; }
  .buttons { align-items: center; justify-content: flex-end; > button { flex: none; } > p { flex: 1 1 12rem; } }
`;

const isWhole = ({ faults, missing }: SpreadsheetPreview) => faults.length + missing.length === 0;

@customElement('order-dialog')
export class OrderDialog extends ModalDialog {
  static override styles = [dialogStyles, styles];

  @query('order-grid') private accessor grid!: OrderGrid | null;
  @state() private accessor draft: OrderDraft;
  @state() private accessor tables: SpreadsheetPreview[] = [];
  /** The name of the spreadsheet that is shown. */
  @state() private accessor file: string | undefined;
  /** Why the latest change was not made. */
  @state() private accessor error: string | undefined;
  readonly #initial: OrderDraft;
  /** Changes take turns, so that each starts from the one before. */
  #changes = Promise.resolve();
  #unsubscribe: (() => void) | undefined;

  constructor(private readonly store: Store) {
    super();
    this.draft = this.#initial = draftOf(store.state);
    void this.#change((draft) => draft);
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    // A script can open other files behind a modal dialog.
    const { open, rejected } = this.store.state;
    this.#unsubscribe = this.store.subscribe(() => {
      const { state } = this.store;
      if (state.open?.project.source !== open?.project.source || state.rejected !== rejected) this.#leave();
    });
  }

  protected override render(): TemplateResult {
    const table = this.tables.find(({ file }) => file === this.file);
    const close = () => this.dialog.close();
    const used = table?.rows.filter(({ is_used }) => is_used).length ?? 0;
    return html`<dialog aria-labelledby="title" @close=${() => this.#leave()}
      @dragover=${this.#keepFromPage} @drop=${(event: DragEvent) => this.#drop(event)}>
      <div class="heading">
        <h2 id="title">Order table <small>${this.file}</small></h2>${iconButton('close', 'Close', close)}
      </div>
      ${table ? this.#options(table) : nothing}
      <div role="status">${this.#problems(table)}</div>
      ${table ? this.#grid(table) : html`<p class="waiting">${this.error ? '' : 'Reading the order…'}</p>`}
      <div class="buttons">
        <p class="hint">${table && `${counted(used, 'row')} to cut. Your spreadsheet’s file is not changed.`}</p>
        <button @click=${close}>Cancel</button>
        <button class="primary" @click=${() => this.#apply()}>${this.draft.rejected ? 'Nest this order' : 'Apply'}</button>
      </div>
    </dialog>`;
  }

  readonly #changeSpreadsheet: ChangeSpreadsheet = (change) => {
    const { file = '' } = this;
    return this.#change((draft) => withSpreadsheet(draft, file, change(spreadsheetSettings(draft, file))));
  };

  #grid(table: SpreadsheetPreview): unknown {
    const own = spreadsheetSettings(this.draft, table.file);
    const grid = html`<order-grid .table=${table} .own=${own} .change=${this.#changeSpreadsheet}></order-grid>`;
    return keyed(`${table.file}/${table.worksheet ?? ''}`, grid);
  }

  #options({ file, worksheet = '', worksheets }: SpreadsheetPreview): TemplateResult {
    const change = this.#changeSpreadsheet;
    const { units = 'mm', decimal = '' } = spreadsheetSettings(this.draft, file);
    const choice = (label: string, names: string[], chosen: string, choose: (name: string) => unknown) =>
      names.length > 1
        ? selectField(
            label,
            names.map((name) => [name, name]),
            chosen,
            choose,
          )
        : nothing;
    return html`<div class="options">
      ${choice(
        'Spreadsheet',
        this.tables.map(({ file }) => file),
        file,
        (name) => (this.file = name),
      )}
      ${choice('Worksheet', worksheets, worksheet, (name) => change(() => ({ worksheet: name })))}
      ${selectField('Numbers without a unit', UNIT_OPTIONS, units, (units) => change((own) => ({ ...own, units })))}
      ${selectField('Decimal mark', MARKS, decimal, (mark) =>
        change((own) => ({ ...own, decimal: mark === '' ? undefined : mark })),
      )}
    </div>`;
  }

  #problems(table: SpreadsheetPreview | undefined): TemplateResult[] {
    const { faults = [], missing = [] } = table ?? {};
    const ofCells = faults.filter(({ row }) => row !== undefined).length;
    const add = (label: string, isFolder: boolean) =>
      html`<button @click=${() => pickFiles((load) => this.#add(load), isFolder)}>${label}</button>`;
    const lacks = html`<p><strong>${counted(missing.length, 'missing file')}:</strong>
        ${missing.map(({ name }) => name).join(', ')}</p>
      ${add('Add files', false)} ${add('Add a folder', true)}`;
    const cells = html`<p><strong>${counted(ofCells, 'bad cell')}.</strong> Correct the marked cells, or untick their
      rows. ${linkButton('Go to the first', () => this.grid?.showFirstFault())}</p>`;
    const problems = [
      ...(this.error === undefined ? [] : [html`<p>${this.error}</p>`]),
      ...faults.filter(({ row }) => row === undefined).map((fault) => html`<p>${faultText(fault)}</p>`),
      ...(missing.length > 0 ? [lacks] : []),
      ...(ofCells > 0 ? [cells] : []),
    ];
    return problems.map((problem) => html`<div class="problem">${problem}</div>`);
  }

  /** A draft whose cells cannot be read at all is not taken. */
  #change(change: (draft: OrderDraft) => OrderDraft | Promise<OrderDraft>): Promise<void> {
    return (this.#changes = this.#changes.then(async () => {
      try {
        const draft = await change(this.draft);
        const tables = await previewSpreadsheets(this.store.engine, [...draft.present, ...draft.added], draft.settings);
        [this.draft, this.tables, this.error] = [draft, tables, undefined];
        this.file ??= (tables.find((table) => !isWhole(table)) ?? tables[0])?.file;
      } catch (error) {
        this.error = messageOf(error);
      }
    }));
  }

  #add(load: LoadFiles): Promise<void> {
    return this.#change(async (draft) => {
      const files = await unpacked(this.store.engine, await load(), [...draft.present, ...draft.added]);
      return { ...draft, added: [...draft.added, ...files] };
    });
  }

  /** Files that are dropped here join the order, where the page would start a new job. */
  readonly #keepFromPage = (event: DragEvent): void => {
    event.preventDefault();
    event.stopPropagation();
  };

  #drop(event: DragEvent): void {
    this.#keepFromPage(event);
    const load = loaderOfDrop(event);
    if (load) void this.#add(load);
  }

  /** The click may have ended the typing in a cell, which is checked first. */
  async #apply(): Promise<void> {
    await this.#changes;
    const faulty = this.tables.find((table) => !isWhole(table));
    if (faulty) {
      this.file = faulty.file;
      await this.updateComplete;
      await this.grid?.showFirstFault();
      return;
    }
    this.#leave();
    if (this.draft.rejected || this.draft !== this.#initial) await applyDraft(this.store, this.draft);
  }

  #leave(): void {
    if (!this.isConnected) return;
    this.#unsubscribe?.();
    this.dialog.close();
    this.remove();
    keepDraft(this.store, this.draft);
  }
}
