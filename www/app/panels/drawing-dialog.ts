// One drawing as it was read: its picture with the spots that notices are about, its unit and the roles of its layers.

import { type TemplateResult, html, nothing, svg } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';
import { createRef, ref } from 'lit-html/directives/ref.js';

import type { Engine } from '../../../sdk/engine/engine';
import { messageOf } from '../../../sdk/engine/errors';
import type { DrawingPreview } from '../../../sdk/engine/page-types';
import type { FileSettings, InputFile, JobSettings, Notice } from '../../../sdk/engine/types';
import { amount } from '../format';
import { Ruler } from '../lengths';
import type { Store } from '../store';
import { iconButton } from './controls';
import { type Reader, lengthField, lengthReader } from './fields';
import { ROLES, roleControls, unitControl } from './roles';

const MOST_NOTES = 100;
/** How much nearer the picture comes to a chosen spot. */
const CLOSE_UP = 4;
/** The reader's, in millimetres. */
const JOIN_TOLERANCE = { usual: 0.05, most: 1000 };

export const worded = ({ place, message }: Notice): string => (place === undefined ? message : `${place}: ${message}`);

const notesOf = ({ refusal, notes }: DrawingPreview) => [...(refusal ? [refusal] : []), ...notes].slice(0, MOST_NOTES);

function picture(survey: DrawingPreview, chosen: Notice | undefined): TemplateResult {
  const { x, y, length, width, strokes } = survey;
  const spot = ([spotX, spotY]: [number, number]) => [spotX - x, width - (spotY - y)] as const;
  const [centreX, centreY] = chosen?.position ? spot(chosen.position) : [length / 2, width / 2];
  // The frame has the picture's own proportions, so that marks keep their size.
  const across = (1.1 * Math.max(length, (width * 4) / 3) || 1) / (chosen?.position ? CLOSE_UP : 1);
  const frame = [centreX - across / 2, centreY - (across * 3) / 8, across, (across * 3) / 4].join(' ');
  const marker = (note: Notice, index: number) =>
    note.position &&
    svg`<g class="spot" transform="translate(${spot(note.position).join(' ')}) scale(${across / 600})">
      <circle class="ring" r="16" /><circle cx="17" cy="-17" r="10" /><text x="17" y="-13">${index + 1}</text>
    </g>`;
  return html`<svg class="survey" viewBox=${frame} role="img" aria-label="The drawing, with a numbered ring on each spot that a note is about">
    <g transform="translate(0 ${width}) scale(1 -1)">${guard([strokes], () => strokes.map(({ role, lines }) => svg`<path class=${role} d=${lines.path} />`))}</g>
    ${notesOf(survey).map(marker)}
  </svg>`;
}

const readJoining =
  (ruler: Ruler): Reader =>
  (text) => {
    const value = lengthReader(ruler, { mayBeZero: true })(text);
    return typeof value === 'number' && value > JOIN_TOLERANCE.most ? 'That is past the limit of 1 m.' : value;
  };

interface Draft {
  file: InputFile;
  /** The files that could not be read with it, if it is in no job. */
  rejected?: InputFile[];
  /** For all drawings of its job. */
  shared: JobSettings;
  own: FileSettings;
  isChanged: boolean;
  survey?: DrawingPreview;
  /** In place of a survey. */
  failure?: string;
  chosen?: Notice;
}

/** Changes show in the picture at once, and reach the job with Apply. */
export class DrawingDialog {
  readonly #element = createRef<HTMLDialogElement>();
  #draft: Draft | undefined;

  constructor(
    private readonly store: Store,
    private readonly engine: Engine,
    private readonly redraw: () => void,
  ) {}

  /** With `note`, the picture comes close to its spot. */
  open(file: InputFile, note?: Notice): void {
    const { nest, rejected } = this.store.state;
    const isInJob = nest?.source.files.includes(file);
    const shared = (isInJob && nest?.source.settings) || {};
    const own = Object.entries(shared.files ?? {}).find(([name]) => name === file.name)?.[1] ?? {};
    this.#draft = { file, rejected: isInJob ? undefined : rejected, shared, own, isChanged: false, chosen: note };
    this.#element.value?.showModal();
    void this.#survey(this.#draft);
  }

  template(): TemplateResult {
    const draft = this.#draft;
    const close = () => this.#element.value?.close();
    const survey = draft?.survey;
    return html`<dialog ${ref(this.#element)} aria-labelledby="drawing-name">
      <div class="heading"><h2 id="drawing-name">${draft?.file.name}</h2>${iconButton('close', 'Close', close)}</div>
      ${draft && survey ? this.#content(draft, survey) : html`<p class="waiting">${draft?.failure ?? 'Reading the drawing…'}</p>`}
      <div class="buttons end">
        <button @click=${close}>Cancel</button>
        <button class="primary" ?disabled=${!draft?.isChanged || !survey || survey.refusal !== undefined} @click=${() => this.#apply()}>Apply</button>
      </div>
    </dialog>`;
  }

  #content(draft: Draft, survey: DrawingPreview): TemplateResult {
    const change = (changes: FileSettings) => {
      this.#draft = { ...draft, own: { ...this.#draft?.own, ...changes }, isChanged: true, chosen: undefined };
      void this.#survey(this.#draft);
    };
    const ruler = new Ruler('mm', this.store.state.choices.units);
    const joining = {
      label: 'Join tolerance',
      title: 'Ends of lines that are no further apart are joined, in all drawings',
      placeholder: ruler.typed(JOIN_TOLERANCE.usual),
    };
    const onJoining = (join_tolerance?: number) => {
      this.#draft = { ...draft, shared: { ...draft.shared, join_tolerance }, isChanged: true, chosen: undefined };
      return this.#survey(this.#draft);
    };
    const notes = notesOf(survey);
    const chosen = notes.find(
      ({ message, position }) =>
        message === draft.chosen?.message && String(position) === String(draft.chosen.position),
    );
    const choose = (note: Notice) => {
      draft.chosen = note === chosen ? undefined : note;
      this.redraw();
    };
    const row = (note: Notice, index: number) => html`<li class=${note === survey.refusal ? 'bad' : ''}>
      <b aria-hidden="true">${index + 1}</b>
      <p>${worded(note)} ${note.position && html`<button class="link" @click=${() => choose(note)}>${note === chosen ? 'Show all' : 'Zoom in'}</button>`}</p>
    </li>`;
    const used = ROLES.filter(([role]) => survey.strokes.some((stroke) => stroke.role === role));
    const more = survey.notes.length - MOST_NOTES;
    return html`<div class="drawing">
      <figure>
        ${picture(survey, chosen)}
        <figcaption class="legend">
          <span>${ruler.size(survey.length, survey.width)}</span>
          ${used.map(([role, name]) => html`<span class="line ${role}">${name}</span>`)}
        </figcaption>
      </figure>
      <div class="reading" tabindex="0" role="group" aria-label="How it is read">
        <ol class="notes" aria-live="polite">${notes.map(row)}</ol>
        ${more > 0 ? html`<p class="hint">And ${amount(more)} more notes.</p>` : nothing}
        ${unitControl(survey.summary, draft.own.drawing_units, change)}
        ${lengthField(joining, ruler, draft.shared.join_tolerance, readJoining(ruler), onJoining)}
        ${roleControls(survey.summary, draft.own, change)}
      </div>
    </div>`;
  }

  async #survey(draft: Draft): Promise<void> {
    this.redraw();
    const { file, shared, own } = draft;
    try {
      draft.survey = await this.engine.previewDrawing(file, { ...shared, files: { [file.name]: own } });
      draft.failure = 'This file is not a drawing that can be shown, so it has no layers or unit to set.';
    } catch (error) {
      [draft.survey, draft.failure] = [undefined, messageOf(error)];
    }
    this.redraw();
  }

  #apply(): void {
    if (!this.#draft) return;
    const { file, rejected, shared, own } = this.#draft;
    this.#element.value?.close();
    if (rejected) void this.store.open(() => Promise.resolve(rejected), { ...shared, files: { [file.name]: own } });
    else void this.store.changeDrawing(file.name, own, shared.join_tolerance);
  }
}
