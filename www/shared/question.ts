// A question on how to read a drawing, with a picture of each answer. One click settles it.

import { css } from '@lit/reactive-element/css-tag.js';
import { type TemplateResult, html, nothing } from 'lit-html';

import type { Choice, DrawingPreview, Picture, Question } from '../../sdk/engine/types';
import { MARK_COLOUR, PART_EDGE, partColour } from './palette';

export interface QuestionCard {
  question: Question;
  /** Of the drawing, once it is known. It places the question's spots in the pictures. */
  preview: DrawingPreview | undefined;
  message: string;
  label(choice: Choice): string;
  /** A second line, such as the size of the parts, which a picture cannot show. */
  detail?(choice: Choice, isInUse: boolean): string;
  onAnswer(choice: Choice): unknown;
}

/** More would hide a small picture. */
const MAX_SPOTS = 8;

/** As path data. A gap or one lost part is too small to tell the pictures apart by. Each unit has a scale of its own. */
function spotsOf({ question: { kind, positions }, preview }: QuestionCard): string {
  if (!preview || kind === 'unit') return '';
  const dot = ([x, y]: [number, number]) => `M${x - preview.x} ${y - preview.y}h0`;
  return positions.slice(0, MAX_SPOTS).map(dot).join('');
}

/** The parts are filled, with what is engraved on them, what is left out is dashed, and gaps that stay are dots. */
const answerPicture = ({ length, width, parts, engraved, left_out, gaps }: Picture, spots: string): TemplateResult =>
  html`<svg viewBox="0 ${-width} ${length} ${width}" aria-hidden="true"><g transform="scale(1 -1)" fill="none">
    <path d=${left_out.path} stroke="var(--quiet)" stroke-dasharray="3 2" />
    <path d=${parts.path} fill=${partColour(0)} fill-rule="evenodd" stroke=${PART_EDGE} />
    <path d=${engraved.path} stroke=${MARK_COLOUR} />
    <path class="spots" d=${spots} />
    <path class="gaps" d=${gaps.path} stroke="var(--error)" stroke-linecap="round" />
  </g></svg>`;

export function questionCard(card: QuestionCard): TemplateResult {
  // The second click of a double click would answer the next question.
  const answer = (choice: Choice, index: number) => html`<button type="button" part="answer"
    @click=${({ detail }: MouseEvent) => detail > 1 || card.onAnswer(choice)}>
    ${choice.picture ? answerPicture(choice.picture, spotsOf(card)) : nothing}
    <span>${card.label(choice)}</span> <small>${card.detail?.(choice, index === 0)}</small>
  </button>`;
  return html`<fieldset class="answers" part="question">
    <legend>${card.message}</legend>${card.question.choices.map(answer)}
  </fieldset>`;
}

/** The host supplies `--quiet`, `--warning`, `--error`, and the look of `button`. */
export const questionStyles = css`
  .answers {
    display: grid; grid-template-columns: repeat(auto-fit, minmax(8em, 1fr)); gap: 0.5em;
    min-width: 0; margin: 0; padding: 0; border: 0;
    & legend { margin-bottom: 0.5em; padding: 0; font-weight: 600; overflow-wrap: anywhere; }
    & button {
      display: flex; flex-direction: column; align-items: center; justify-content: start; gap: 0.1em;
      padding: 0.6em; line-height: 1.25; white-space: normal;
    }
    & svg { width: 100%; height: 6.5em; margin-bottom: 0.3em; overflow: visible; }
    & path { stroke-width: 0.8; vector-effect: non-scaling-stroke; }
    .spots { stroke: var(--warning); stroke-width: 14; stroke-linecap: round; opacity: 0.5; }
    & .gaps { stroke-width: 6; }
    & small { color: var(--quiet); font-weight: 400; }
  }
`;
