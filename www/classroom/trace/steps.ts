// What the lessons read from a step of a trace, and the templates that several of them show it with.

import { type TemplateResult, html } from 'lit-html';

import type { Placement, Shapes, Step } from '../../../sdk/engine/types';
import { transformPoint } from '../../shared/placement';
import type { Figure, Svg } from '../figure/figure';
import type { StepContext } from './method';

export const chosenOf = ({ candidates, chosen }: Step): Placement | undefined => candidates[chosen ?? -1]?.placement;

export const isSamePlacement = (first: Placement, second: Placement): boolean =>
  first.part === second.part && first.x === second.x && first.y === second.y && first.rotation === second.rotation;

/** How far along the stock the bounding boxes of some parts reach. */
export function usedLength(shapes: Shapes, placements: (Placement | undefined)[]): number {
  const ends = placements.flatMap((placement) => {
    const shape = shapes.parts.find(({ id }) => id === placement?.part);
    if (!shape || !placement) return [];
    const { x, y, length, width } = shape;
    return [x, x + length].flatMap((side) => [y, y + width].map((edge) => transformPoint([side, edge], placement)[0]));
  });
  return Math.max(0, ...ends);
}

/** The step's regions that have this label. */
export const drawRegions = ({ step, figure }: StepContext, label: string, style: string): Svg =>
  step.regions.filter((region) => region.label === label).map(({ contours }) => figure.region(contours, style));

/** A row of chips, each an `<li>`, after a title. */
export const chipRow = (title: string, chips: TemplateResult[]): TemplateResult =>
  html`<div class="chip-row"><span>${title}</span><ul class="chips">${chips}</ul></div>`;

export const quantityChip = (figure: Figure, id: string, quantity: number): TemplateResult =>
  html`<li>${figure.thumbnail(id)}${quantity} × ${id}</li>`;
