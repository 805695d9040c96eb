// All that a shop takes from a nest: one ZIP, or its papers one by one, with the options for both.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';

import type { Etch, ExportFormat, TilePaper } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { afterEdits } from '../actions/downloads';
import { setCutting } from '../edits/choices';
import { chosenMachine } from '../machines/chosen';
import '../machines/machine-picker';
import type { Choices, OpenProject } from '../project/project';
import { isSawn } from '../project/saw';
import { showQuote } from '../quote/entry';
import { checkbox, iconButton, linkButton, selectField } from '../ui/controls';
import { type Parser, countParser, lengthField, lengthParser, numberField } from '../ui/fields';
import { Ruler } from '../ui/lengths';
import { dialogStyles } from '../ui/modal-dialog';
import { kerfField, partsOnlyCheckbox, presetField, unitsField } from './cutter-options';
import { DownloadDialog } from './download-dialog';
import { type PresetEditor, editorFor } from './preset-editor';
import { latestPreset } from './presets';
import { printReport, saveLayout } from './save';
import { STICKER_SHEETS, USUAL_STICKER_SHEET } from './sticker-sheets';

const CUT_FORMATS: ExportFormat[] = ['dxf', 'svg', 'hpgl', 'pdf'];
const USUAL_CUT_FORMATS: ExportFormat[] = ['dxf', 'svg'];
const ETCHINGS: Option<Etch | 'nothing'>[] = [
  ['nothing', 'Nothing'],
  ['number', 'Its number'],
  ['id', 'Its id'],
];
const TILES: Option<TilePaper | 'whole'>[] = [
  ['whole', 'One for each sheet'],
  ['a4', 'A4 tiles'],
  ['letter', 'Letter tiles'],
  ['a0', 'A0 tiles'],
];
/** The engine's, in millimetres. */
const OVERLAP = { usual: 10, most: 50 };
/** Likewise. */
const ETCH_HEIGHT = { least: 0.5, usual: 5, most: 500 };

const styles = css`
  dialog {
    width: min(46rem, 100vw - 1rem); max-height: calc(100dvh - 1rem);
    &[open] { display: flex; flex-direction: column; gap: 0.75rem; }
  }
  .content { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem 1.5rem; padding: 3px; overflow-y: auto; }
  section { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.5rem; align-content: start; }
  .everything { padding: 0.75rem; border-radius: var(--radius-large); background: var(--tint); }
  .programs {
    grid-template-columns: subgrid; column-gap: inherit; align-items: start;
    > div { display: grid; gap: 0.4rem; padding-top: 1.25rem; }
  }
  .formats { display: flex; flex-wrap: wrap; gap: 0.25rem 1rem; }
  .paper {
    display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem 1rem;
    > div { flex: 1 1 14rem; }
    > button { min-width: 11.5rem; }
    & strong { font-weight: 600; }
  }
  .outcome {
    flex: none; display: grid; gap: 0.3rem; max-height: 25dvh; overflow-y: auto;
    font-size: 0.8125rem; overflow-wrap: anywhere;
    & p::first-letter { text-transform: uppercase; }
  }

  @media (max-width: 760px) {
    .content { grid-template-columns: minmax(0, 1fr); }
    .paper > button { flex: 1 1 auto; }
    .programs > div { padding-top: 0; }
  }
`;

@customElement('export-dialog')
export class ExportDialog extends DownloadDialog {
  static override styles = [dialogStyles, styles];

  /** It is not kept with the project, since the next sheet of labels is used to another point. */
  @state() private accessor firstSticker = 1;
  /** It is shown in place of all else. */
  @state() private accessor editor: PresetEditor | undefined;

  protected override render(): TemplateResult {
    const { open, error, exportNotices = [] } = this.state;
    // The page's own messages lie behind the dialog.
    return html`<dialog aria-labelledby="name" @close=${() => this.remove()}>
      <div class="heading"><h2 id="name">${this.editor ? 'Your own preset' : 'Export'}</h2>${iconButton('close', 'Close', () => this.dialog.close())}</div>
      ${this.editor}
      <div class="content" ?hidden=${this.editor !== undefined}>
        ${open ? [this.#everything(open), this.#programs(), this.#cutter(open), this.#printer(open), this.#papers(open)] : nothing}
      </div>
      <div class="outcome" role="status" tabindex=${exportNotices.length > 0 ? 0 : nothing}>
        ${this.isWriting ? html`<p class="hint">Writing…</p>` : nothing}
        ${error === undefined ? nothing : html`<p class="bad">${error}</p>`}
        ${exportNotices.map((notice) => html`<p class="doubt">${notice}</p>`)}
      </div>
    </dialog>`;
  }

  #everything({ project }: OpenProject): TemplateResult {
    const { cut_formats: chosen = USUAL_CUT_FORMATS } = project.choices.cutting;
    const toggle = (format: ExportFormat, isOn: boolean) => {
      const cut_formats = CUT_FORMATS.filter((one) => (one === format ? isOn : chosen.includes(one)));
      return cut_formats.length > 0 && this.#set({ cut_formats });
    };
    const choice = (format: ExportFormat) =>
      checkbox(format.toUpperCase(), chosen.includes(format), (isOn) => toggle(format, isOn));
    return html`<section class="everything wide">
      <div class="paper">
        <div>
          <h3>Everything in one ZIP</h3>
          <p>A cutting file for each sheet, by material, with the stickers, pick lists, pictures and report.</p>
        </div>
        <button class="primary" autofocus aria-disabled=${this.isWriting} @click=${() => this.#save('zip')}>
          Download everything
        </button>
      </div>
      <div class="formats" role="group" aria-label="Cutting files, at least one">${CUT_FORMATS.map(choice)}</div>
    </section>`;
  }

  #cutter(open: OpenProject): TemplateResult {
    const [ruler, { etch, etch_height }] = [Ruler.of(open), open.project.choices.cutting];
    const { least, usual, most } = ETCH_HEIGHT;
    const parse: Parser = (text) => {
      const height = lengthParser(ruler)(text);
      const isOutOfRange = typeof height === 'number' && (height < least || height > most);
      return isOutOfRange ? `Give a height from ${least} to ${most} mm.` : height;
    };
    const preset = latestPreset(open.project.choices.cutting.preset, this.state.shop);
    const hasOwnPreset = typeof preset === 'object';
    const field = { label: 'Height of the etching', placeholder: ruler.editable(usual) };
    return html`<section>
      <h3>For the cutter</h3>
      ${presetField(this.store, open)}
      <p class="hint">${linkButton(hasOwnPreset ? 'Edit this preset…' : 'Make your own preset…', () => this.#edit(preset))}</p>
      ${unitsField(this.store, open)} ${kerfField(this.store, open)} ${partsOnlyCheckbox(this.store, open)}
      ${selectField('Etch on each part', ETCHINGS, etch ?? 'nothing', (etch) =>
        this.#set({ etch: etch === 'nothing' ? undefined : etch }),
      )}
      ${etch ? lengthField(field, ruler, etch_height, parse, (etch_height) => this.#set({ etch_height })) : nothing}
    </section>`;
  }

  async #edit(preset: Choices['cutting']['preset']): Promise<void> {
    const close = async () => {
      this.editor = undefined;
      await this.updateComplete;
      this.renderRoot.querySelector<HTMLElement>('[aria-label=Preset]')?.focus();
    };
    try {
      this.editor = await editorFor(this.store, preset, () => void close());
    } catch (error) {
      this.store.fail(error);
    }
  }

  #tiles(open: OpenProject): TemplateResult {
    const [ruler, { tiles, tile_overlap }] = [Ruler.of(open), open.project.choices.cutting];
    const parse: Parser = (text) => {
      const overlap = lengthParser(ruler, { mayBeZero: true })(text);
      return typeof overlap === 'number' && overlap > OVERLAP.most ? `Give at most ${OVERLAP.most} mm.` : overlap;
    };
    const field = { label: 'Overlap of the tiles', placeholder: ruler.editable(OVERLAP.usual) };
    return html`${selectField('Pages of the PDF at true size', TILES, tiles ?? 'whole', (tiles) =>
      this.#set({ tiles: tiles === 'whole' ? undefined : tiles }),
    )}
      ${tiles ? lengthField(field, ruler, tile_overlap, parse, (tile_overlap) => this.#set({ tile_overlap })) : nothing}
      <button aria-disabled=${this.isWriting} @click=${() => this.#save('pdf')}>Download PDF at true size</button>`;
  }

  #printer(open: OpenProject): TemplateResult {
    const { sticker_sheet: chosen = USUAL_STICKER_SHEET } = open.project.choices.cutting;
    const sheets = STICKER_SHEETS.map(({ name, paper, count, size }): Option<typeof name> => [
      name,
      `${paper}, ${count} of ${size} (${name})`,
    ]);
    const parse = countParser(1, STICKER_SHEETS.find(({ name }) => name === chosen)?.count);
    const start = (first = 1) => Promise.resolve(void (this.firstSticker = first));
    return html`<section>
      <h3>For the printer</h3>
      ${this.#tiles(open)}
      ${selectField('Sheet of labels', sheets, chosen, (sticker_sheet) => {
        this.firstSticker = 1;
        return this.#set({ sticker_sheet });
      })}
      ${numberField({ label: 'First free label' }, this.firstSticker, parse, start)}
      <p class="hint">Count row by row on a part-used sheet. Print at actual size, not fitted to the page.</p>
    </section>`;
  }

  #programs(): TemplateResult {
    const download = html`<button aria-disabled=${this.isWriting} @click=${() => this.#save('gcode')}>Download G-code</button>
      <p class="hint">A program for each sheet, checked against the nest. The ZIP has them too.</p>`;
    return html`<section class="programs wide" aria-label="G-code">
      <machine-picker .store=${this.store} .state=${this.state}></machine-picker>
      <div>${chosenMachine(this.state) ? download : html`<p class="hint">With a machine, Nestling writes G-code.</p>`}</div>
    </section>`;
  }

  #papers({ job }: OpenProject): TemplateResult {
    const paper = (title: string, note: string, action: string, onClick: () => unknown) => html`<div class="paper">
      <div><strong>${title}</strong><p class="hint">${note}</p></div>
      <button aria-disabled=${this.isWriting} @click=${onClick}>${action}</button>
    </div>`;
    const save = (format: ExportFormat) => () => this.#save(format);
    return html`<section class="wide" aria-label="Papers">
      ${isSawn(job) ? paper('Saw plan', 'The numbered cuts, with their fence sizes', 'Download saw plan', save('sawplan')) : nothing}
      ${paper('Stickers', 'One for each copy, in the order of the sheets', 'Download stickers', save('stickers'))}
      ${paper('Pick lists', 'For each customer: the parts, and where they lie', 'Download pick lists', save('picklist'))}
      ${paper('Numbered pictures', 'Each sheet, with the numbers of its parts', 'Download pictures', save('pictures'))}
      ${paper('Report', 'Each sheet, with its figures', 'Print report', () => printReport(this.store))}
      ${paper('Quote', 'What this nest costs, part by part', 'Show quote', () => this.#showQuote())}
    </section>`;
  }

  #showQuote(): Promise<void> {
    this.dialog.close();
    return showQuote(this.store);
  }

  #set(changes: Choices['cutting']): Promise<void> {
    return this.store.edit(setCutting(changes));
  }

  async #save(format: ExportFormat): Promise<void> {
    if (this.isWriting) return;
    this.isWriting = true;
    this.store.set({ error: undefined, exportNotices: undefined });
    try {
      // The first label may still be being typed.
      await afterEdits(this.store);
      await saveLayout(this.store, { format, first_sticker: this.firstSticker });
    } catch (error) {
      this.store.fail(error);
    }
    this.isWriting = false;
  }
}
