// One drawing as it is read. Changes show in its picture at once, and reach the project with Apply.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';

import { messageOf } from '../../../sdk/engine/errors';
import type { DrawingPreview, FileSettings, InputFile, JobSettings, Notice, Question } from '../../../sdk/engine/types';
import { amount } from '../../shared/format';
import { withAnswer } from '../../shared/answers';
import { questionStyles } from '../../shared/question';
import { roleListStyles } from '../../shared/role-list';
import { retryFiles } from '../actions/open';
import { changeDrawing } from '../edits/files';
import { hasChoices, previewSettings, settingsOf } from '../project/file-settings';
import type { Rejection } from '../store/state';
import type { Store } from '../store/store';
import { checkbox, iconButton, linkButton } from '../ui/controls';
import { takeInTyping } from '../ui/fields';
import { Ruler } from '../ui/lengths';
import { ModalDialog, dialogStyles } from '../ui/modal-dialog';
import { noticeText } from '../ui/notices';
import { joinToleranceControl, roleControls, unitControl } from './drawing-settings';
import './drawing-view';
import { askedQuestion } from './question-text';

const MAX_NOTICES = 100;

const styles = css`
  dialog {
    width: min(66rem, 100vw - 1rem); max-height: calc(100dvh - 1rem);
    &[open] { display: flex; flex-direction: column; gap: 0.75rem; }
  }
  h2 { overflow-wrap: anywhere; }
  .drawing { display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr) 21rem; gap: 1.1rem; min-height: 0; }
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
    > .link { margin-right: auto; }
  }

  @media (max-width: 760px) {
    .drawing { display: block; overflow-y: auto; }
    .reading { margin-top: 0.75rem; overflow: visible; }
    .buttons { flex-wrap: nowrap; }
    .buttons > .link { flex: 0 1 auto; white-space: normal; }
  }
`;

@customElement('drawing-dialog')
export class DrawingDialog extends ModalDialog {
  static override styles = [dialogStyles, questionStyles, roleListStyles, styles];

  @state() private accessor own: FileSettings;
  /** Or the text that stands in its place. */
  @state() private accessor preview: DrawingPreview | string = 'Reading the drawing…';
  @state() private accessor zoomedTo: Notice | undefined;
  /** The files that could not be read with this one, if it is in no project. */
  readonly #rejected: Rejection | undefined;
  /** For all drawings of the job. */
  readonly #shared: JobSettings;
  /** What `own` was before each change. */
  readonly #earlier: FileSettings[] = [];
  readonly #ruler: Ruler;

  constructor(
    private readonly store: Store,
    private readonly file: InputFile,
    zoomedTo?: Notice,
  ) {
    super();
    const { open, rejected, defaults } = store.state;
    const source = open?.project.source.files.includes(file) ? open.project.source : undefined;
    const { settings = {}, files = [] } = source ?? rejected ?? {};
    this.#shared = previewSettings(settings, files);
    this.own = settingsOf(this.#shared, file.name);
    this.zoomedTo = zoomedTo;
    this.#rejected = source ? undefined : rejected;
    this.#ruler = new Ruler('mm', (open?.project.choices ?? defaults).units);
    void this.#read();
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    // A file that is dropped on the dialog starts another job, which its choices are not for.
    const id = this.store.state.open?.id;
    void this.store.when(({ open }) => open?.id !== id).then(() => this.dialog.close());
  }

  protected override render(): TemplateResult {
    const { preview } = this;
    const close = () => this.dialog.close();
    const isChanged = this.#earlier.length > 0;
    const canApply = isChanged && typeof preview !== 'string' && !preview.refusal;
    return html`<dialog aria-labelledby="name" @close=${() => this.remove()}>
      <div class="heading"><h2 id="name">${this.file.name}</h2>${iconButton('close', 'Close', close)}</div>
      ${typeof preview === 'string' ? html`<p class="waiting">${preview}</p>` : this.#content(preview)}
      <div class="buttons">
        <button class="link" ?hidden=${!hasChoices(this.own)} @click=${() => this.#change({})}>Forget my choices</button>
        ${iconButton('undo', 'Undo', () => this.#undo(), !isChanged)}
        <button @click=${close}>Cancel</button>
        <button class="primary" ?disabled=${!canApply} @click=${() => this.#apply()}>Apply</button>
      </div>
    </dialog>`;
  }

  #content(preview: DrawingPreview): TemplateResult {
    const [ruler, { own }, { refusal, notes, questions, summary }] = [this.#ruler, this, preview];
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
    const more = notes.length - MAX_NOTICES;
    const change = (changes: FileSettings) => this.#change({ ...this.own, ...changes });
    const ask = (question: Question) =>
      askedQuestion(question, preview, ruler, (choice) => this.#change(withAnswer(this.own, question, choice)));
    const onGroups = (isOn: boolean) => change({ keep_groups: isOn || undefined });
    return html`<div class="drawing">
      <drawing-view .preview=${preview} .ruler=${ruler} .notices=${notices} .zoomedTo=${zoomedTo} .settings=${own}
        .onChange=${change}></drawing-view>
      <div class="reading" tabindex="0" role="group" aria-label="How it is read">
        ${questions.slice(0, 1).map(ask)} ${unitControl(summary, own, change)}
        ${joinToleranceControl(ruler, own, this.#shared, change)}
        ${checkbox('Keep each group or block as one part', own.keep_groups ?? false, onGroups)}
        ${roleControls(summary, own, change)}
        <h3 ?hidden=${notices.length === 0}>Notes</h3>
        <ol class="notes" aria-live="polite">${notices.map(row)}</ol>
        ${more > 0 ? html`<p class="hint">And ${amount(more)} more notes.</p>` : nothing}
      </div>
    </div>`;
  }

  #change(own: FileSettings): Promise<void> {
    this.#earlier.push(this.own);
    return this.#show(own);
  }

  #show(own: FileSettings): Promise<void> {
    this.own = own;
    this.zoomedTo = undefined;
    return this.#read();
  }

  #undo(): void {
    const own = this.#earlier.pop();
    if (own) void this.#show(own);
  }

  /** The engine answers in order, so the last answer is that for the latest settings. */
  async #read(): Promise<void> {
    const settings = { ...this.#shared, files: { ...this.#shared.files, [this.file.name]: this.own } };
    const preview = await this.store.engine.previewDrawing(this.file, settings).catch(messageOf);
    this.preview = preview ?? 'This file is not a drawing that can be shown, so it has no layers or unit to set.';
  }

  #apply(): void {
    const rejected = this.#rejected;
    try {
      takeInTyping(this.renderRoot);
    } catch {
      // The field that was refused has the focus, and says why.
      return;
    }
    this.dialog.close();
    if (rejected) void retryFiles(this.store, rejected, this.file.name, this.own);
    else void this.store.edit(changeDrawing(this.file.name, this.own));
  }
}
