// The buttons that save a nest to files, and the options for cutting.

import { type PropertyValues, type TemplateResult, css, html, render } from 'lit';
import { customElement, state } from 'lit/decorators.js';

import type { ExportFormat } from '../../../sdk/engine/types';
import { setCutting } from '../edits/choices';
import type { Choices } from '../project/project';
import { checkbox } from '../ui/controls';
import { lengthField, lengthParser } from '../ui/fields';
import { menu, menuItem } from '../ui/menu';
import { NestPanel } from '../ui/panel';
import { controlStyles } from '../ui/styles';
import { printReport, saveLayout, saveRemnant } from './save';

const ALL_FORMATS = [
  ...(['dxf', 'svg', 'hpgl'] as const).map((format) => ({ format, per_sheet: true })),
  ...(['csv', 'html', 'json'] as const).map((format) => ({ format, per_sheet: false })),
];

const styles = css`
  .downloads {
    display: flex; flex-wrap: wrap; align-items: center; justify-content: flex-end; gap: 0.4rem;
    padding: 0.55rem var(--inset); border-top: 1px solid var(--line);
    > .hint { margin-right: auto; }
    > .hint:empty { display: none; }
  }
  .downloads > button, ::slotted(button) { padding-inline: 0.65rem; }
  .options { display: grid; gap: 0.5rem; padding: 0.4rem 0.65rem; }

  @container (max-width: 42rem) {
    .downloads > button, ::slotted(button) { flex: 1 1 auto; padding-inline: 0.35rem; font-size: 0.8125rem; }
    .downloads > .hint { flex-basis: 100%; }
  }
`;

@customElement('export-bar')
export class ExportBar extends NestPanel {
  static override styles = [controlStyles, styles];

  /** A press can end an edit that discards the layout. The button stays enabled, to download the next one. */
  @state() private accessor isPressed = false;

  get #isOff(): boolean {
    return !this.isPressed && this.state.nest?.faults.length !== 0;
  }

  /** "Download JSON" is one of the contract's hooks, and so is kept in the light DOM. */
  protected override update(changed: PropertyValues): void {
    super.update(changed);
    render(this.#button('json'), this);
  }

  protected override render(): TemplateResult {
    const { shapes, project } = this.open;
    const { kerf = 0, per_sheet, parts_only } = project.choices.cutting;
    const inForce = [
      kerf > 0 && `kerf ${this.ruler.length(kerf / shapes.millimetresPerUnit)}`,
      per_sheet && 'a file for each sheet',
      parts_only && 'parts only',
    ];
    const release = () => (this.isPressed = false);
    return html`<div class="downloads" @pointerdown=${() => (this.isPressed = !this.#isOff)} @click=${release}
      @pointerleave=${release}>
      <p class="hint">${inForce.filter(Boolean).join(' · ')}</p>
      <button ?hidden=${shapes.goal === 'length'} ?disabled=${this.#isOff} @click=${() => saveRemnant(this.store)}
        title="What is left of the stock, as a file to drop with your next job">Save remnant</button>
      ${menu('export', 'Options and more', [this.#options(), this.#moreFormats()])}
      ${this.#button('dxf')} ${this.#button('svg')} <slot></slot>
    </div>`;
  }

  #button(format: ExportFormat): TemplateResult {
    const label = `Download ${format.toUpperCase()}`;
    return html`<button ?disabled=${this.#isOff} @click=${() => saveLayout(this.store, { format })}>${label}</button>`;
  }

  #options(): TemplateResult {
    const { ruler } = this;
    const { kerf = 0, per_sheet = false, parts_only = false } = this.open.project.choices.cutting;
    const set = (changes: Choices['cutting']) => this.store.edit(setCutting(changes));
    const parseKerf = lengthParser(ruler, { mayBeZero: true });
    return html`<div class="options">
      <h2>For the cutter</h2>
      ${lengthField({ label: 'Kerf', placeholder: '0' }, ruler, kerf, parseKerf, (kerf = 0) => set({ kerf }))}
      <p class="hint">The width of the cut. In DXF, SVG and HPGL, outlines move out by half of it, and holes in.</p>
      ${checkbox('A file for each sheet', per_sheet, (per_sheet) => set({ per_sheet }))}
      ${checkbox('Parts only: no stock or captions', parts_only, (parts_only) => set({ parts_only }))}
    </div>`;
  }

  #moreFormats(): TemplateResult {
    const { store } = this;
    const item = (label: string, onClick: () => unknown, note?: string) => menuItem(label, onClick, note, this.#isOff);
    const save = (format: ExportFormat) => () => saveLayout(store, { format });
    const saveAll = () => saveLayout(store, ...ALL_FORMATS);
    return html`<hr />
      ${item('Download all sheets as ZIP', saveAll, 'Each in DXF, SVG and HPGL, with the lists')}
      ${item('Download HPGL', save('hpgl'), 'For a plotter')}
      ${item('Download cut list', save('csv'), 'CSV, for a spreadsheet')}
      ${item('Download report', save('html'), 'A page for each sheet, in HTML')}
      ${item('Print report', () => printReport(store))}`;
  }
}
