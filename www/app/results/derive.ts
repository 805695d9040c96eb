// Derives a project's job and shapes, and recomputes after an edit only what its inputs require.

import type { Engine } from '../../../sdk/engine/engine';
import { Refusal } from '../../../sdk/engine/errors';
import type { Job, Pin } from '../../../sdk/engine/types';
import { allParts, composeJob, hasStock, isComplete } from '../project/job';
import type { OpenProject, PartRow, Project, SourceReading } from '../project/project';
import { carryOver } from './carry-over';
import { type ReadSource, readSource } from './reading';
import { suggestedStock } from './suggested-stock';

/** The files' parts are not sent to the engine again, so an edit is quick however many there are. */
export async function derive(
  engine: Engine,
  id: string,
  project: Project,
  reading: SourceReading,
): Promise<OpenProject> {
  const job = composeJob(project);
  const parts = allParts(project);
  const added = parts.slice(reading.partShapes.length).map((part) => ({ ...part, quantity: 1 }));
  const ownShapes = await engine.shapes({ ...job, pinned: [], parts: added });
  let count = 0;
  const rows = [...reading.partShapes, ...ownShapes.parts].flatMap((shape, position): PartRow[] => {
    const part = parts[position];
    return part ? [{ part, shape, index: part.quantity === 0 ? undefined : count++ }] : [];
  });
  const shapes = { ...ownShapes, parts: rows.filter(({ index }) => index !== undefined).map(({ shape }) => shape) };
  const suggested = project.edits.stock || hasStock(job) ? undefined : suggestedStock(reading.drawings, job, shapes);
  if (!suggested) return { id, project, reading, job, shapes, rows };
  const edits = { ...project.edits, stock: [suggested], isStockSuggested: true };
  return derive(engine, id, { ...project, edits }, reading);
}

export const withPins = (open: OpenProject, pins: Pin[]): OpenProject => ({
  ...open,
  project: { ...open.project, pins },
  job: { ...open.job, pinned: pins },
});

/** Rejects, with a `Refusal`, what the edits or the pins have made impossible. The reader has judged the rest. */
export async function validate(engine: Engine, job: Job): Promise<void> {
  if (!isComplete(job)) return;
  const pinned = new Set(job.pinned?.map(({ part }) => part));
  const parts = job.parts.filter(
    ({ id, quantity }, index) => index === 0 || pinned.has(id) || quantity === 'unlimited',
  );
  await engine.checkPins({ ...job, parts });
}

/**
 * The results for `edited`, which is `before.project` after an edit. It rejects if the job is not valid.
 * `fresh` is the reading of changed files, if the caller has it already.
 */
export async function recompute(
  engine: Engine,
  before: OpenProject,
  edited: Project,
  signal?: AbortSignal,
  fresh?: ReadSource,
): Promise<{ open: OpenProject; warnings: string[] }> {
  const { source, edits, pins } = before.project;
  const warnings: string[] = [];
  if (edited.source === source && edited.edits === edits && edited.pins === pins)
    return { open: { ...before, project: edited }, warnings };

  let [project, { reading }] = [edited, before];
  if (edited.source !== source) {
    fresh ??= await readSource(engine, edited.source, signal);
    const { project: carried, lost } = carryOver(edited, { source, reading }, fresh);
    [project, reading] = [carried, fresh.reading];
    if (lost.length > 0)
      warnings.push(`These parts are no longer in the drawing, and your changes to them went too: ${lost.join(', ')}.`);
  }

  let open = await derive(engine, before.id, project, reading);
  try {
    await validate(engine, open.job);
  } catch (error) {
    if (!(error instanceof Refusal) || project.pins.length === 0) throw error;
    open = withPins(open, []);
    await validate(engine, open.job);
    warnings.push('The pins did not hold under the new settings, and were taken out.');
  }
  return { open, warnings };
}
