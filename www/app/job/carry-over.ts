// Takes the user's edits and pins along when the files are read again, which can change ids and units.

import type { PartShape, Pin } from '../../../sdk/engine/types';
import { MILLIMETRES } from '../lengths';
import type { ShownNest, Source } from '../state';
import { type Edits, freshId, scaled } from './edits';

function byFile({ partShapes, part_files: files }: Source): Map<string | undefined, PartShape[]> {
  const groups = new Map<string | undefined, PartShape[]>();
  for (const [index, shape] of partShapes.entries())
    if (!groups.get(files[index])?.push(shape)) groups.set(files[index], [shape]);
  return groups;
}

/** The new id of each old part of one file that is still there. Ids shift when a part comes or goes, so sizes decide then. */
function pair(old: PartShape[], fresh: PartShape[]): [string, string][] {
  const sizeOf = ({ length, width }: PartShape) =>
    old.length === fresh.length ? '' : `${length.toPrecision(7)} ${width.toPrecision(7)}`;
  const waiting = new Map<string, string[]>();
  for (const shape of fresh.toReversed())
    if (!waiting.get(sizeOf(shape))?.push(shape.id)) waiting.set(sizeOf(shape), [shape.id]);
  return old.flatMap((shape) => {
    const id = waiting.get(sizeOf(shape))?.pop();
    return id === undefined ? [] : [[shape.id, id]];
  });
}

/** `lost` names the edited parts that are gone although their file is not. */
export function carryOver(
  { edits, job, source }: ShownNest,
  fresh: Source,
): { edits: Edits; pins: Pin[]; lost: string[] } {
  const freshGroups = byFile(fresh);
  const groups = [...byFile(source)].filter(([file]) => fresh.files.some(({ name }) => name === file));
  const successors = new Map(groups.flatMap(([file, shapes]) => pair(shapes, freshGroups.get(file) ?? [])));
  const taken = [...fresh.job.parts];
  const added = edits.added.map((part) => {
    const renamed = { ...part, id: freshId(part.id, taken) };
    taken.push(renamed);
    successors.set(part.id, renamed.id);
    return renamed;
  });
  const parts = edits.parts.flatMap((edit) => {
    const id = successors.get(edit.id);
    return id === undefined ? [] : [{ ...edit, id }];
  });
  const factor = MILLIMETRES[job.units] / MILLIMETRES[fresh.job.units];
  const pins = (job.pinned ?? []).flatMap((pin) => {
    const part = successors.get(pin.part);
    return part === undefined ? [] : [{ ...pin, part, x: scaled(pin.x, factor), y: scaled(pin.y, factor) }];
  });
  const expected = new Set(groups.flatMap(([, shapes]) => shapes.map(({ id }) => id)));
  const lost = edits.parts.map(({ id }) => id).filter((id) => expected.has(id) && !successors.has(id));
  const stock = edits.isStockSuggested ? { stock: undefined, isStockSuggested: false } : {};
  return { edits: { ...edits, ...stock, added, parts }, pins, lost };
}
