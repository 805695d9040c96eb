// Parts and nests as SVG, from the core's path data.

import { html, nothing, svg } from 'lit-html';

import type { Layout, PartShape, Shapes } from '../../../sdk/engine/types';
import type { Nest } from '../order/store';
import type { Words } from '../text/localiser';
import type { View } from './controls';

/** As many as style.css has. */
const COLOURS = 8;
const MOST_LAYOUTS = 6;

const indices = new WeakMap<Shapes, Map<string, number>>();

function find(shapes: Shapes, id: string): [index: number, shape: PartShape | undefined] {
  const known = indices.get(shapes) ?? new Map(shapes.parts.map((part, index) => [part.id, index]));
  indices.set(shapes, known);
  const index = known.get(id) ?? -1;
  return [index, shapes.parts[index]];
}

/** Typed text is left out, since it is neither cut nor charged. */
const figure = ({ outline, marks }: PartShape, index: number) =>
  svg`<path class="shape colour-${index % COLOURS}" d=${outline.path} />
    ${marks?.areas.map(({ path }) => svg`<path class="etched" d=${path} />`)}
    ${marks ? svg`<path class="marks" d=${marks.lines.path} />` : nothing}`;

export function thumbnail(shapes: Shapes | undefined, id: string): View {
  const [index, shape] = shapes ? find(shapes, id) : [0];
  return html`<span class="thumbnail" part="thumbnail">${
    shape
      ? html`<svg viewBox="0 ${-shape.width} ${shape.length} ${shape.width}" aria-hidden="true"><g transform="scale(1 -1)">${figure(shape, index)}</g></svg>`
      : nothing
  }</span>`;
}

function layoutView(words: Words, shapes: Shapes, layout: Layout): View {
  const stock = shapes.stock.find(({ id }) => id === layout.stock);
  if (!stock) return nothing;
  const { width, length = layout.length } = stock;
  const caption =
    stock.length === undefined
      ? words.say('roll', { length: words.length(length), width: words.length(width) })
      : words.say('sheets', { count: layout.repeat, size: words.size({ length, width }) });
  const pieces = layout.placements.map(({ part, x, y, rotation, mirrored }) => {
    const [index, shape] = find(shapes, part);
    if (!shape) return nothing;
    const transform = `translate(${x} ${y}) rotate(${rotation}) scale(${mirrored ? -1 : 1} 1) translate(${shape.x} ${shape.y})`;
    return svg`<use href="#part-${index}" transform=${transform} />`;
  });
  const label = words.say('nestPicture', { count: layout.placements.length * layout.repeat, stock: caption });
  return html`<figure>
    <svg viewBox="0 ${-width} ${length} ${width}" role="img" aria-label=${label}>
      <g transform="scale(1 -1)"><rect class="stock" width=${length} height=${width} />${pieces}</g>
    </svg>
    <figcaption>${caption}</figcaption>
  </figure>`;
}

export function nestView(words: Words, { shapes, solution: { layouts } }: Nest): View {
  const shown = layouts.slice(0, MOST_LAYOUTS);
  const others = layouts.slice(MOST_LAYOUTS).reduce((sum, { repeat }) => sum + repeat, 0);
  const ids = new Set(shown.flatMap(({ placements }) => placements.map(({ part }) => part)));
  const definitions = [...ids].map((id) => {
    const [index, shape] = find(shapes, id);
    return shape ? svg`<g id="part-${index}">${figure(shape, index)}</g>` : nothing;
  });
  if (ids.size === 0) return nothing;
  return html`<svg class="definitions" aria-hidden="true"><defs>${definitions}</defs></svg>
    <div class="layouts">${shown.map((layout) => layoutView(words, shapes, layout))}</div>
    ${others > 0 ? html`<p class="hint">${words.say('moreSheets', { count: others })}</p>` : nothing}`;
}
