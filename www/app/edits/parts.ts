// Edits of single parts.

import type { Part } from '../../../sdk/engine/types';
import { withFields } from '../project/fields';
import { QUARTER_TURNS, unusedId } from '../project/job';
import { type Material, hasSeveralMaterials, materialsOf } from '../project/materials';
import type { PartEdit, Source } from '../project/project';
import { type Edit, editJob } from './edit';

/** In millimetres. */
export type BasicShape = { length: number; width: number } | { diameter: number };

export function withPartEdit(edits: PartEdit[], edit: PartEdit): PartEdit[] {
  const old = edits.find(({ id }) => id === edit.id);
  const tags = edit.tags && { tags: { ...old?.tags, ...edit.tags } };
  return [...edits.filter((other) => other !== old), { ...old, ...edit, ...tags }];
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

const changeParts = (name: string, edits: PartEdit[]): Edit =>
  editJob(name, ({ parts }) => ({ parts: edits.reduce(withPartEdit, parts) }));

export const changePart = (name: string, edit: PartEdit): Edit => changeParts(name, [edit]);

/** Sets the fields that `changes` has, and clears those of them that are `undefined`. */
export function setMaterial(ids: string[], changes: Material): Edit {
  const fields = {
    ...('material' in changes && { material: changes.material ?? '' }),
    ...('thickness' in changes && { thickness: changes.thickness ?? 0 }),
  };
  return changeParts(
    'Change material',
    ids.map((id) => ({ id, ...fields })),
  );
}

export const leaveOut = (id: string): Edit => changePart('Leave out part', { id, quantity: 0, extra: 0 });

export const bringBack = (id: string): Edit =>
  changePart('Bring back part', { id, quantity: undefined, extra: undefined });

/** The rotations and the mirroring that hold for all parts: as the user has set them, or as the files agree. */
function ruleForAll({ settings, job }: Source, shape: BasicShape): Partial<Part> {
  const agreed = <Field extends 'rotations' | 'mirror'>(field: Field) =>
    new Set(job.parts.map((part) => String(part[field]))).size === 1 ? job.parts[0]?.[field] : undefined;
  const rotations = settings.rotations ?? ('diameter' in shape ? undefined : agreed('rotations'));
  return { rotations, tilt: settings.tilt, mirror: settings.mirror ?? agreed('mirror') };
}

/** It is of `material`, or else of the job's if that has only one. */
export const addPart = (shape: BasicShape, quantity: number, material?: Material): Edit =>
  editJob('Add part', ({ added }, { project, rows, job }) => {
    const own = material ?? (hasSeveralMaterials(job) ? undefined : materialsOf(job)[0]);
    const taken = rows.map(({ part }) => part);
    const fields = { ...ruleForAll(project.source, shape), ...own };
    return { added: [...added, withFields(basicPart(shape, quantity, taken), fields)] };
  });

/** For a part that comes from no file. */
export const removePart = (id: string): Edit =>
  editJob('Remove part', ({ added, parts }) => ({
    added: added.filter((part) => part.id !== id),
    parts: parts.filter((edit) => edit.id !== id),
  }));
