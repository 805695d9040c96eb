// One drawing as it is read. Changes show in its picture at once, and reach the project with Apply.

import { LitElement, type TemplateResult, css, html, nothing } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';

import { messageOf } from '../../../sdk/engine/errors';
import type { DrawingPreview, FileSettings, InputFile, JobSettings, Notice } from '../../../sdk/engine/types';
import { amount } from '../../shared/format';
import { roleListStyles } from '../../shared/role-list';
import { openFiles } from '../actions/open';
import { changeDrawing } from '../edits/files';
import type { Store } from '../store/store';
import { iconButton, linkButton } from '../ui/controls';
import { type Parser, lengthField, lengthParser } from '../ui/fields';
import { Ruler } from '../ui/lengths';
import { noticeText } from '../ui/notices';
import { controlStyles, legendStyles } from '../ui/styles';
import { ROLES, roleControls, unitControl } from './drawing-settings';
import { picture, pictureStyles } from './picture';

const MAX_NOTICES = 100;
/** The reader's, in millimetres. */
const JOIN_TOLERANCE = { usual: 0.05, most: 1000 };

const styles = css`
  dialog {
    width: min(66rem, 100vw - 1rem); max-width: none; max-height: calc(100dvh - 1rem); padding: 0.9rem 1.1rem;
    &[open] { display: flex; flex-direction: column; gap: 0.75rem; }
    &::backdrop { background: rgb(10 14 18 / 0.55); }
  }
  h2 { font-size: var(--text-title); overflow-wrap: anywhere; }
  .drawing { display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr) 21rem; gap: 1.1rem; min-height: 0; }
  figure { display: flex; flex-direction: column; gap: 0.3rem; min-height: 0; }
  .reading { display: flex; flex-direction: column; gap: 0.625rem; padding: 3px; overflow-y: auto; }
  .roles select { width: 6.5rem; }
  .notes {
    display: grid; gap: 0.5rem;
    & li { display: flex; gap: 0.5rem; }
    & b {
      flex: none; min-width: 1.25rem; height: 1.25rem; border-radius: 1rem; background: var(--warning);
      color: var(--panel); font-size: var(--text-small); line-height: 1.25rem; text-align: center;
    }
    .bad b { background: var(--error); }
    & p { color: var(--text); font-size: 0.8125rem; overflow-wrap: anywhere; }
    & p::first-letter { text-transform: uppercase; }
  }
  .buttons {
    justify-content: flex-end;
    > button { flex: none; }
  }

  @media (max-width: 760px) {
    .drawing { display: block; overflow-y: auto; }
    .reading { margin-top: 0.75rem; overflow: visible; }
  }
`;

const joinToleranceParser =
  (ruler: Ruler): Parser =>
  (text) => {
    const value = lengthParser(ruler, { mayBeZero: true })(text);
    return typeof value === 'number' && value > JOIN_TOLERANCE.most ? 'That is past the limit of 1 m.' : value;
  };

/** It opens when it is added to the page, and removes itself when it closes. */
@customElement('drawing-dialog')
export class DrawingDialog extends LitElement {
  static override styles = [controlStyles, legendStyles, pictureStyles, roleListStyles, styles];

  @query('dialog') private accessor dialog!: HTMLDialogElement;
  /** For all drawings of the job. */
  @state() private accessor shared: JobSettings;
  @state() private accessor own: FileSettings;
  @state() private accessor isChanged = false;
  /** Or the text that stands in its place. */
  @state() private accessor preview: DrawingPreview | string = 'Reading the drawing…';
  @state() private accessor zoomedTo: Notice | undefined;
  /** The files that could not be read with this one, if it is in no project. */
  readonly #rejected: InputFile[] | undefined;
  readonly #ruler: Ruler;

  constructor(
    private readonly store: Store,
    private readonly file: InputFile,
    zoomedTo?: Notice,
  ) {
    super();
    const { open, rejected, defaults } = store.state;
    const source = open?.project.source.files.includes(file) ? open.project.source : undefined;
    this.shared = source?.settings ?? {};
    this.own = new Map(Object.entries(this.shared.files ?? {})).get(file.name) ?? {};
    this.zoomedTo = zoomedTo;
    this.#rejected = source ? undefined : rejected;
    this.#ruler = new Ruler('mm', (open?.project.choices ?? defaults).units);
    this.toggleAttribute('data-modal', true);
    void this.#read();
  }

  protected override firstUpdated(): void {
    this.dialog.showModal();
  }

  protected override render(): TemplateResult {
    const { preview } = this;
    const close = () => this.dialog.close();
    const canApply = this.isChanged && typeof preview !== 'string' && !preview.refusal;
    return html`<dialog aria-labelledby="name" @close=${() => this.remove()}>
      <div class="heading"><h2 id="name">${this.file.name}</h2>${iconButton('close', 'Close', close)}</div>
      ${typeof preview === 'string' ? html`<p class="waiting">${preview}</p>` : this.#content(preview)}
      <div class="buttons">
        <button @click=${close}>Cancel</button>
        <button class="primary" ?disabled=${!canApply} @click=${() => this.#apply()}>Apply</button>
      </div>
    </dialog>`;
  }

  #content(preview: DrawingPreview): TemplateResult {
    const [ruler, { refusal, notes, strokes, summary }] = [this.#ruler, preview];
    const notices = [...(refusal ? [refusal] : []), ...notes].slice(0, MAX_NOTICES);
    const zoomedTo = notices.find(
      ({ message, position }) =>
        message === this.zoomedTo?.message && String(position) === String(this.zoomedTo.position),
    );
    const zoomButton = (notice: Notice) =>
      notice === zoomedTo
        ? linkButton('Show all', () => (this.zoomedTo = undefined))
        : linkButton('Zoom in', () => (this.zoomedTo = notice));
    const row = (notice: Notice, index: number) => html`<li class=${notice === refusal ? 'bad' : ''}>
      <b aria-hidden="true">${index + 1}</b>
      <p>${noticeText(notice)} ${notice.position && zoomButton(notice)}</p>
    </li>`;
    const usedRoles = ROLES.filter(([role]) => strokes.some((stroke) => stroke.role === role));
    const more = notes.length - MAX_NOTICES;
    const joinTolerance = {
      label: 'Join tolerance',
      title: 'Ends of lines that are no further apart are joined, in all drawings',
      placeholder: ruler.editable(JOIN_TOLERANCE.usual),
    };
    const changeOwn = (changes: FileSettings) => this.#change(changes, {});
    const onJoinTolerance = (join_tolerance?: number) => this.#change({}, { join_tolerance });
    return html`<div class="drawing">
      <figure>
        ${picture(preview, notices, zoomedTo)}
        <figcaption class="legend">
          <span>${ruler.size(preview.length, preview.width)}</span>
          ${usedRoles.map(([role, name]) => html`<span class="line ${role}">${name}</span>`)}
        </figcaption>
      </figure>
      <div class="reading" tabindex="0" role="group" aria-label="How it is read">
        <ol class="notes" aria-live="polite">${notices.map(row)}</ol>
        ${more > 0 ? html`<p class="hint">And ${amount(more)} more notes.</p>` : nothing}
        ${unitControl(summary, this.own, changeOwn)}
        ${lengthField(joinTolerance, ruler, this.shared.join_tolerance, joinToleranceParser(ruler), onJoinTolerance)}
        ${roleControls(summary, this.own, changeOwn)}
      </div>
    </div>`;
  }

  get #settings(): JobSettings {
    return { ...this.shared, files: { [this.file.name]: this.own } };
  }

  #change(own: FileSettings, shared: JobSettings): Promise<void> {
    this.own = { ...this.own, ...own };
    this.shared = { ...this.shared, ...shared };
    this.isChanged = true;
    this.zoomedTo = undefined;
    return this.#read();
  }

  /** The engine answers in order, so the last answer is that for the latest settings. */
  async #read(): Promise<void> {
    const preview = await this.store.engine.previewDrawing(this.file, this.#settings).catch(messageOf);
    this.preview = preview ?? 'This file is not a drawing that can be shown, so it has no layers or unit to set.';
  }

  #apply(): void {
    const rejected = this.#rejected;
    this.dialog.close();
    if (rejected) void openFiles(this.store, () => Promise.resolve(rejected), this.#settings);
    else void this.store.edit(changeDrawing(this.file.name, this.own, this.shared.join_tolerance));
  }
}
