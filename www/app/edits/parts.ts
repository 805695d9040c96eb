// Edits of single parts.

import type { Part } from '../../../sdk/engine/types';
import { QUARTER_TURNS, unusedId } from '../project/job';
import type { PartEdit } from '../project/project';
import { type Edit, editJob } from './edit';

/** In millimetres. */
export type BasicShape = { length: number; width: number } | { diameter: number };

export function withPartEdit(edits: PartEdit[], edit: PartEdit): PartEdit[] {
  const old = edits.find(({ id }) => id === edit.id);
  return [...edits.filter((other) => other !== old), { ...old, ...edit }];
}

export function basicPart(shape: BasicShape, quantity: number, taken: Part[]): Part {
  const part = { quantity, mirror: false };
  if ('diameter' in shape) {
    const outline = [0, shape.diameter].map((x) => [x, 0, 1]);
    return { ...part, id: unusedId('circle', taken), rotations: [0], outline };
  }
  const { length, width } = shape;
  const outline = [
    [0, 0],
    [length, 0],
    [length, width],
    [0, width],
  ];
  return { ...part, id: unusedId('rectangle', taken), rotations: QUARTER_TURNS, outline };
}

export const changePart = (name: string, edit: PartEdit): Edit =>
  editJob(name, ({ parts }) => ({ parts: withPartEdit(parts, edit) }));

export const addPart = (shape: BasicShape, quantity: number): Edit =>
  editJob('Add part', ({ added }, { rows }) => {
    const taken = rows.map(({ part }) => part);
    return { added: [...added, basicPart(shape, quantity, taken)] };
  });

/** For a part that comes from no file. */
export const removePart = (id: string): Edit =>
  editJob('Remove part', ({ added, parts }) => ({
    added: added.filter((part) => part.id !== id),
    parts: parts.filter((edit) => edit.id !== id),
  }));
