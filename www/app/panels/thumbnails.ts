// Small pictures of parts and stock.

import { type TemplateResult, html, svg } from 'lit-html';

import type { Lettering, Marks, PartShape, StockShape } from '../../../sdk/engine/types';
import { MARK_COLOUR, partColour } from '../../shared/palette';

/** More could not be read at this size. */
const MOST_MARKS = 12;

function lettering({ text, x, y, size, anchor, rotation, mirrored }: Lettering): TemplateResult {
  const place = `translate(${x} ${y}) rotate(${rotation}) scale(${mirrored ? -size : size} ${-size})`;
  return svg`<text font-size="1" text-anchor=${anchor} transform=${place}>${text}</text>`;
}

function drawnMarks({ lines, areas, texts }: Marks): TemplateResult {
  return svg`<g class="marks" fill=${MARK_COLOUR}>
    <path d=${lines.path} fill="none" stroke=${MARK_COLOUR} />
    ${areas.slice(0, MOST_MARKS).map(({ path }) => svg`<path d=${path} />`)} ${texts.slice(0, MOST_MARKS).map(lettering)}
  </g>`;
}

/** A part without a place in the job is left hollow. */
export function partThumbnail({ length, width, outline, marks }: PartShape, index: number | undefined): TemplateResult {
  return html`<svg class="thumbnail" viewBox="0 0 ${length} ${width}" aria-hidden="true">
    <path d=${outline.path} fill=${index === undefined ? 'none' : partColour(index)} />${marks && index !== undefined ? drawnMarks(marks) : ''}
  </svg>`;
}

export function stockThumbnail({ width, length = 2 * width, outline, holes }: StockShape): TemplateResult {
  const path = (outline?.path ?? `M0 0H${length}V${width}H0Z`) + holes.map((hole) => hole.path).join('');
  return html`<svg class="thumbnail material" viewBox="0 0 ${length} ${width}" aria-hidden="true"><path d=${path} /></svg>`;
}
