// Takes a project's edits and pins along when its files are read again, which can change ids and units.

import { unusedId } from '../project/job';
import type { Project } from '../project/project';
import { MILLIMETRES, scaled } from '../project/units';
import { matchParts } from './match-parts';
import type { ReadSource } from './reading';

/** `lost` names the edited or pinned parts that are gone, unless they are known to have gone with their file. */
export function carryOver(project: Project, old: ReadSource, fresh: ReadSource): { project: Project; lost: string[] } {
  const { edits, pins } = project;
  const changed = new Set([...edits.parts.map(({ id }) => id), ...pins.map(({ part }) => part)]);
  const successors = changed.size > 0 ? matchParts(old, fresh) : new Map<string, string>();
  const taken = [...fresh.source.job.parts];
  const added = edits.added.map((part) => {
    const renamed = { ...part, id: unusedId(part.id, taken) };
    taken.push(renamed);
    successors.set(part.id, renamed.id);
    return renamed;
  });
  const parts = edits.parts.flatMap((edit) => {
    const id = successors.get(edit.id);
    return id === undefined ? [] : [{ ...edit, id }];
  });
  const factor = MILLIMETRES[old.source.job.units] / MILLIMETRES[fresh.source.job.units];
  const keptPins = pins.flatMap((pin) => {
    const part = successors.get(pin.part);
    return part === undefined ? [] : [{ ...pin, part, x: scaled(pin.x, factor), y: scaled(pin.y, factor) }];
  });
  const files = new Set(fresh.source.files.map(({ name }) => name));
  const lost = old.source.job.parts.flatMap(({ id }, index) => {
    const file = old.reading.part_files[index];
    return changed.has(id) && !successors.has(id) && (file === undefined || files.has(file)) ? [id] : [];
  });
  // Other parts may need another suggestion.
  const stock = edits.isStockSuggested ? { stock: undefined, isStockSuggested: false } : {};
  return {
    project: { ...project, source: fresh.source, edits: { ...edits, ...stock, added, parts }, pins: keptPins },
    lost,
  };
}
