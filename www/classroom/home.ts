// The first page: what nesting is, and the list of lessons.

import { type TemplateResult, html, svg } from 'lit-html';

import { partColour } from '../shared/palette';
import { CHAPTERS, LESSONS, type LessonEntry } from './syllabus';

const WEDGE = 'M0 0h30l30 60H0z';
const LOOSE = ['translate(0)', 'translate(60)', 'translate(120)', 'translate(180)'];
const TIGHT = ['translate(0)', 'translate(90 60) rotate(180)', 'translate(90)', 'translate(180 60) rotate(180)'];

function example(transforms: string[], length: number, caption: string): TemplateResult {
  const wedge = (transform: string, index: number) =>
    svg`<path class="part" d=${WEDGE} transform=${transform} fill=${partColour(index)} />`;
  return html`<figure>
    <svg class="drawing" viewBox="-1 -1 242 62" aria-hidden="true">
      <rect class="stock" width=${length} height="60" />
      ${transforms.map(wedge)}
    </svg>
    <figcaption>${caption}</figcaption>
  </figure>`;
}

function card(entry: LessonEntry): TemplateResult {
  const [shape, lines] = entry.icon;
  return html`<li>
    <a href="#${entry.id}">
      <svg class="drawing" viewBox="0 0 64 40" aria-hidden="true">
        <path class="part" d=${shape} fill=${partColour(LESSONS.indexOf(entry) % 6)} />
        <path class="sketch" d=${lines} />
      </svg>
      <strong>${entry.title}</strong>
      <span>${entry.question}</span>
    </a>
  </li>`;
}

const chapter = ({ title, lessons }: (typeof CHAPTERS)[number]) =>
  html`<section><h2>${title}</h2><ul>${lessons.map(card)}</ul></section>`;

export const home = (): TemplateResult =>
  html`<div class="home">
    <div class="opening">
      <div>
        <h1 tabindex="-1">How do you cut shapes with the least waste?</h1>
        <p>
          Shirts are cut from cloth, and brackets from steel. Arranging the <b>parts</b> on the material, the
          <b>stock</b>, is called <b>nesting</b>. There are far too many arrangements to try them all, so it takes good
          ideas. Here you can watch real solvers use them, one step at a time.
        </p>
      </div>
      ${example(LOOSE, 240, 'Four parts in a row use 75 % of the stock.')}
      ${example(TIGHT, 180, 'Nested, they use all of a shorter piece.')}
    </div>
    <div class="chapters">${CHAPTERS.map(chapter)}</div>
  </div>`;
