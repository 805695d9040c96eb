// The cut plan of one sheet on one machine: its picture, its figures and its G-code.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';

import { messageOf } from '../../../sdk/engine/errors';
import type { CutPlan, Layout, Machine, Solution } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { amount, counted, percent } from '../../shared/format';
import type { PlannedSheet } from '../cutting/plan-painter';
import '../cutting/plan-player';
import { Timeline, clockTime } from '../cutting/timeline';
import { chosenMachine } from '../machines/chosen';
import '../machines/machine-picker';
import type { OpenProject } from '../project/project';
import { isBusy } from '../store/state';
import { iconButton, selectField } from '../ui/controls';
import { FOOT, Ruler } from '../ui/lengths';
import { dialogStyles } from '../ui/modal-dialog';
import { DownloadDialog } from './download-dialog';
import { saveLayout } from './save';

const MAX_NOTICES = 50;

const styles = css`
  dialog {
    width: min(84rem, 100vw - 1rem); height: min(50rem, 100dvh - 1rem); max-height: none;
    &[open] { display: flex; flex-direction: column; gap: 0.6rem; }
  }
  .content { flex: 1; display: grid; grid-template: minmax(0, 1fr) / 17rem minmax(0, 1fr); gap: 1.1rem; min-height: 0; }
  .side { display: flex; flex-direction: column; gap: 0.75rem; padding: 3px; overflow-y: auto; }
  .choices, .outcome { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.6rem; }
  dl {
    display: grid; grid-template-columns: 1fr 1fr; gap: 0.5rem 1rem;
    & dt { color: var(--quiet); font-size: var(--text-small); }
    & dd { font-size: var(--text-title); font-weight: 620; font-variant-numeric: tabular-nums; }
    & small { display: block; font-weight: 400; }
  }
  .empty {
    display: grid; place-content: center; min-height: 10rem; padding: 1.5rem;
    border: 1px solid var(--line); border-radius: var(--radius); background: var(--page); color: var(--quiet);
    & p { max-width: 32rem; overflow-wrap: anywhere; }
  }
  p::first-letter { text-transform: uppercase; }

  @media (max-width: 760px) {
    .content { display: flex; flex-direction: column; gap: 0.75rem; padding: 3px; overflow-y: auto; }
    .side { display: contents; }
    .outcome { order: 1; }
    plan-player, .empty { flex: none; }
  }
`;

/** What a plan is made from. */
type Request = [open: OpenProject, solution: Solution, layout: number, machine: Machine];

@customElement('cut-plan-dialog')
export class CutPlanDialog extends DownloadDialog {
  static override styles = [dialogStyles, styles];

  @state() private accessor chosen = 0;
  /** Absent while it is worked out. */
  @state() private accessor outcome: PlannedSheet | { refusal: string } | undefined;
  #asked: unknown[] = [];

  /** Or what is missing. */
  get #request(): Request | string {
    const [{ open, nest }, machine] = [this.state, chosenMachine(this.state)];
    if (!machine) return 'Choose a machine, or set one up. Its kerf, leads and feeds make the plan.';
    if (isBusy(this.state) && (this.state.progress || !nest)) return 'The plan follows when the search has ended.';
    if (!open || nest?.faults.length !== 0) return 'There is no valid layout to cut. Nest again, or undo.';
    const { solution } = nest;
    if (solution.layouts.length === 0) return 'No part is placed, so there is nothing to cut.';
    return [open, solution, Math.min(this.chosen, solution.layouts.length - 1), machine];
  }

  protected override willUpdate(): void {
    const request = this.#request;
    const asked = typeof request === 'string' ? [request] : [request[0].job, ...request.slice(1)];
    if (asked.every((value, index) => value === this.#asked[index])) return;
    [this.#asked, this.outcome] = [asked, undefined];
    if (typeof request === 'string') return;
    void this.#plan(request).then((outcome) => asked === this.#asked && (this.outcome = outcome));
  }

  async #plan([{ job, shapes }, solution, index, machine]: Request): Promise<typeof this.outcome> {
    try {
      const [plan, layout] = [await this.store.engine.cutPlan(job, solution, index, machine), solution.layouts[index]];
      return layout && { shapes, layout, timeline: new Timeline(plan) };
    } catch (error) {
      return { refusal: messageOf(error) };
    }
  }

  protected override render(): TemplateResult {
    const [{ open, nest }, request, { outcome }] = [this.state, this.#request, this];
    const layouts = nest?.solution.layouts ?? [];
    const name = ({ stock, repeat, placements }: Layout, index: number): Option<string> => [
      String(index),
      `${index + 1}: ${stock}, ${counted(placements.length, 'part')}${repeat > 1 ? `, ${amount(repeat)} times` : ''}`,
    ];
    const choose = (index: string) => (this.chosen = Number(index));
    const sheet = outcome && 'timeline' in outcome ? outcome : undefined;
    const refusal = outcome && 'refusal' in outcome ? outcome.refusal : undefined;
    const missing = html`<div class="empty" role="status">
      <p class=${refusal ? 'bad' : ''}>${refusal ?? (typeof request === 'string' ? request : 'Planning the cuts…')}</p>
    </div>`;
    return html`<dialog aria-labelledby="name" @close=${() => this.remove()}>
      <div class="heading"><h2 id="name">Cut plan</h2>${iconButton('close', 'Close', () => this.dialog.close())}</div>
      <div class="content">
        <div class="side">
          <div class="choices">
            <machine-picker .store=${this.store} .state=${this.state}></machine-picker>
            ${layouts.length > 1 ? selectField('Sheet', layouts.map(name), String(Math.min(this.chosen, layouts.length - 1)), choose) : nothing}
          </div>
          ${open && sheet ? this.#outcome(open, sheet, layouts) : nothing}
        </div>
        ${open && sheet ? html`<plan-player .sheet=${sheet} .job=${open.job}></plan-player>` : missing}
      </div>
    </dialog>`;
  }

  #outcome(open: OpenProject, { layout, timeline: { plan } }: PlannedSheet, layouts: Layout[]): TemplateResult {
    const { error, exportNotices = [] } = this.state;
    const planned = plan.notices.map(({ place, message }) => (place ? `${place}: ${message}` : message));
    const written = exportNotices.filter((text) => !plan.notices.some(({ message }) => text.endsWith(message)));
    const notices = [...written, ...planned];
    const download = (label: string, isPrimary: boolean, index?: number) =>
      html`<button class=${isPrimary ? 'primary' : ''} aria-disabled=${this.isWriting} @click=${() => this.#save(index)}>
        ${label}
      </button>`;
    // The page's own messages lie behind the dialog.
    return html`<div class="outcome">
      ${figures(plan, layout.repeat, Ruler.of(open))}
      ${download('Download G-code', true, layouts.indexOf(layout))}
      ${layouts.length > 1 ? download('Download for all sheets', false) : nothing}
      <div class="choices" role="status">
        ${error === undefined ? nothing : html`<p class="hint bad">${error}</p>`}
        ${notices.slice(0, MAX_NOTICES).map((notice) => html`<p class="hint doubt">${notice}</p>`)}
        ${notices.length > MAX_NOTICES ? html`<p class="hint">And ${notices.length - MAX_NOTICES} more.</p>` : nothing}
      </div>
    </div>`;
  }

  async #save(layout?: number): Promise<void> {
    if (this.isWriting) return;
    this.isWriting = true;
    this.store.set({ error: undefined });
    await saveLayout(this.store, { format: 'gcode', layout });
    this.isWriting = false;
  }
}

function figures({ figures, tabs }: CutPlan, repeat: number, { unit }: Ruler): TemplateResult {
  const length = (millimetres: number) =>
    unit === 'in' ? `${(millimetres / FOOT).toFixed(1)} ft` : `${(millimetres / 1000).toFixed(2)} m`;
  const figure = (label: string, value: string, note: string | false = false) =>
    html`<div><dt>${label}</dt><dd>${value}${note ? html`<small>${note}</small>` : nothing}</dd></div>`;
  const { seconds, cut_length, shared_length, engrave_length } = figures;
  const saved = percent(shared_length / (cut_length + shared_length));
  return html`<dl>
    ${figure('Estimated time', clockTime(seconds), repeat > 1 && `${clockTime(seconds * repeat)} for all ${amount(repeat)}`)}
    ${figure('Cut length', length(cut_length), shared_length > 0 && `${saved} saved`)}
    ${figure('Travel', length(figures.travel_length))}
    ${figure('Pierces', amount(figures.pierces), tabs.length > 0 && counted(tabs.length, 'tab'))}
    ${engrave_length > 0 ? figure('Engraving', length(engrave_length)) : nothing}
  </dl>`;
}
