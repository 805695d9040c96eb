// Composes a job from a project's source, edits and pins.

import type { Job, Part, Rotations, Stock } from '../../../sdk/engine/types';
import { withFields } from './fields';
import type { Project } from './project';
import { MILLIMETRES, scaled, scaledRing, scaledStock } from './units';

export const EMPTY_JOB: Job = { version: 1, units: 'mm', gap: 0, margin: 0, stock: [], parts: [] };
export const QUARTER_TURNS: Rotations = [0, 90, 180, 270];

export const isRoll = (stock: Stock): boolean => stock.length === undefined && stock.outline === undefined;
export const hasParts = (job: Job): boolean => job.parts.length > 0;
export const hasStock = (job: Job): boolean => job.stock.length > 0;
export const isComplete = (job: Job): boolean => hasParts(job) && hasStock(job);

/** `wanted`, or that with the first number that makes it new. */
export function unusedId(wanted: string, taken: { id: string }[]): string {
  const ids = new Set(taken.map(({ id }) => id));
  let id = wanted;
  for (let number = 2; ids.has(id); number++) id = `${wanted} ${number}`;
  return id;
}

/** The files' parts and then the added ones, as edited, with those that are left out. */
export function allParts({ source: { job }, edits }: Project): Part[] {
  const byId = new Map(edits.parts.map((edit) => [edit.id, edit]));
  const factor = 1 / MILLIMETRES[job.units];
  const added = edits.added.map((part) => ({ ...part, outline: scaledRing(part.outline, factor) }));
  return [...job.parts, ...added].map((part) => {
    const edit = byId.get(part.id);
    return edit ? withFields(part, edit) : part;
  });
}

export function composeJob(project: Project): Job {
  const { source, edits, pins } = project;
  const factor = 1 / MILLIMETRES[source.job.units];
  const stock = edits.stock?.map((type) => scaledStock(type, factor)) ?? source.job.stock;
  const goal = edits.goal ?? source.job.goal;
  const suitsStock = !edits.stock || (goal === 'length') === stock.some(isRoll);
  return {
    ...source.job,
    goal: suitsStock ? goal : undefined,
    gap: edits.gap === undefined ? source.job.gap : scaled(edits.gap, factor),
    margin: edits.margin === undefined ? source.job.margin : scaled(edits.margin, factor),
    stock,
    parts: allParts(project).filter(({ quantity }) => quantity !== 0),
    pinned: pins,
  };
}
