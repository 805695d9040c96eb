// Lay planning: an order by sizes, beside the markers and plies that cut it.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';

import { messageOf } from '../../../sdk/engine/errors';
import type { LayFormat } from '../../../sdk/engine/types';
import { saveFile } from '../../shared/files';
import { counted } from '../../shared/format';
import type { OpenProject } from '../project/project';
import type { Store } from '../store/store';
import { iconButton } from '../ui/controls';
import { takeInTyping } from '../ui/fields';
import { Ruler } from '../ui/lengths';
import { ModalDialog, dialogStyles } from '../ui/modal-dialog';
import { fabricStyles, fabricView } from './fabric-view';
import { orderFields } from './order-fields';
import { Planning } from './planning';

const styles = css`
  dialog {
    width: min(76rem, 100vw - 1rem); height: min(58rem, 100dvh - 1rem); max-height: none;
    &[open] { display: flex; flex-direction: column; gap: 0.75rem; }
  }
  .body { flex: 1; display: grid; grid-template: minmax(0, 1fr) / 18rem minmax(0, 1fr); gap: 1.25rem; min-height: 0; }
  .settings, .result { display: flex; flex-direction: column; gap: 0.625rem; padding: 3px; overflow-y: auto; }
  .result { gap: 1rem; }
  .result > p { overflow-wrap: anywhere; }
  .bad::first-letter { text-transform: uppercase; }
  .sizes { grid-template-columns: repeat(3, 1fr); }
  .buttons {
    align-items: center;
    > button { flex: none; }
    > output, > progress { flex: 1; min-width: 5rem; }
    > progress { accent-color: var(--accent); }
  }

  @media (max-width: 760px) {
    .body { display: block; overflow-y: auto; }
    .settings, .result { overflow: visible; }
    .result { margin-top: 0.75rem; }
    .buttons > output, .buttons > progress { flex-basis: 55%; }
    .buttons > .save { flex: 1 1 auto; min-width: 0; padding-inline: 0.35rem; font-size: 0.8125rem; }
  }
`;

const DOWNLOADS: [label: string, format: LayFormat, name: string][] = [
  ['Ticket (PDF)', 'pdf', 'ticket'],
  ['Markers (ZIP)', 'zip', 'markers'],
  ['Plan (JSON)', 'json', 'lays'],
];

/** It outlasts the dialog, so that a look at the job does not cost the plan. */
let latest: Planning | undefined;

@customElement('lay-dialog')
export class LayDialog extends ModalDialog {
  static override styles = [dialogStyles, styles, fabricStyles];

  @query('.result') private accessor result!: HTMLElement;
  /** About the latest click. */
  @state() private accessor remarks: string[] = [];
  readonly #planning: Planning;
  #unsubscribe: (() => void) | undefined;

  constructor(private readonly store: Store) {
    super();
    const id = store.state.open?.id ?? '';
    this.#planning = latest = latest?.projectId === id ? latest : new Planning(store.engine, id);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#planning.onChange = () => this.requestUpdate();
    this.#unsubscribe = this.store.subscribe(() => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unsubscribe?.();
    this.#planning.onChange = undefined;
    this.#planning.stop();
  }

  protected override render(): TemplateResult {
    const { open } = this.store.state;
    const { plan, share } = this.#planning;
    const isReady = open && plan && share === undefined && !this.#planning.isOutdated(open);
    const download = ([label, format, name]: (typeof DOWNLOADS)[number]) =>
      html`<button class="save" ?disabled=${!isReady} @click=${() => this.#save(format, name)}>${label}</button>`;
    const status =
      share === undefined
        ? html`<output>${isReady ? `${counted(plan.lays.length, 'lay')} in all` : ''}</output>`
        : html`<progress aria-label="Planning" value=${share}></progress>`;
    return html`<dialog aria-labelledby="name" @close=${() => this.remove()}>
      <div class="heading"><h2 id="name">Lay plan</h2>${iconButton('close', 'Close', () => this.dialog.close())}</div>
      <div class="body">
        <div class="settings">${open && orderFields(this.store, open)}</div>
        <div class="result" tabindex="0" role="group" aria-label="The plan">${open && this.#result(open)}</div>
      </div>
      <div class="buttons">
        <button class="primary" @click=${() => (share === undefined ? this.#plan() : this.#planning.stop())}>
          ${share === undefined ? 'Plan' : 'Stop'}
        </button>
        ${status} ${DOWNLOADS.map(download)}
      </div>
    </dialog>`;
  }

  #result(open: OpenProject): TemplateResult {
    const planning = this.#planning;
    const { plan, share, problem = this.store.state.error } = planning;
    const isOutdated = plan && planning.isOutdated(open);
    const remarks = [...(isOutdated ? ['The order or the job has changed. Plan again.'] : []), ...this.remarks];
    let first = 1;
    const fabrics = plan?.fabric.map((fabric) => {
      const view = fabricView(planning, fabric, first, Ruler.of(open).unit);
      first += fabric.plans[fabric.chosen]?.lays.length ?? 0;
      return view;
    });
    const waiting = share === undefined ? 'Type how many garments of each size are ordered, then Plan.' : 'Planning…';
    return html`${problem === undefined ? nothing : html`<p class="bad" role="alert">${problem}</p>`}
    ${[...remarks, ...(plan?.notices ?? [])].map((text) => html`<p class="doubt" role="status">${text}</p>`)}
    ${fabrics ?? html`<p class="waiting" ?hidden=${problem !== undefined}>${waiting}</p>`}`;
  }

  async #plan(): Promise<void> {
    this.remarks = [];
    try {
      takeInTyping(this.dialog);
    } catch {
      // The field that was refused has the focus, and says why.
      return;
    }
    await this.#planning.start(this.store);
    await this.updateComplete;
    // On a phone it lies below the fields.
    this.result.scrollIntoView({ block: 'start' });
  }

  async #save(format: LayFormat, name: string): Promise<void> {
    await this.#planning.chosen;
    const { plan } = this.#planning;
    const { open } = this.store.state;
    if (!plan || !open) return;
    try {
      const letter = Ruler.of(open).unit === 'in';
      const { files, notices } = await this.store.engine.writeLayPlan(plan, { format, letter });
      for (const { extension, bytes, text } of files)
        saveFile(`${plan.name ?? 'order'}-${name}.${extension}`, bytes ?? text);
      this.remarks = notices;
    } catch (error) {
      this.remarks = [messageOf(error)];
    }
  }
}
