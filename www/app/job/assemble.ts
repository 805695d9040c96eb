// Makes a nest of files and edits, with the engine's help.

import type { Engine } from '../../../sdk/engine/engine';
import type { InputFile, Job, JobSettings, Pin, Reading } from '../../../sdk/engine/types';
import { type Entry, type ShownNest, type Source, hasStock, isComplete } from '../state';
import { type Edits, NO_JOB, allParts, compose } from './edits';
import { suggestedStock } from './suggested-stock';

export const NO_READING: Reading = {
  job: NO_JOB,
  notices: [],
  refused: [],
  drawings: [],
  notes: [],
  refusals: [],
  part_files: [],
};

export const readFiles = async (engine: Engine, files: InputFile[], settings: JobSettings): Promise<Reading> =>
  files.length === 0 ? NO_READING : engine.read(files, settings);

export async function sourceOf(
  engine: Engine,
  files: InputFile[],
  settings: JobSettings,
  known?: Reading,
): Promise<Source> {
  const reading = known ?? (await readFiles(engine, files, settings));
  const { parts } = await engine.shapes({ ...reading.job, stock: [] });
  return { ...reading, files, settings, partShapes: parts };
}

/** The files' parts are not sent to the engine again, so an edit is quick however many there are. */
export async function assemble(
  engine: Engine,
  id: string,
  source: Source,
  edits: Edits,
  pins: Pin[],
): Promise<ShownNest> {
  const job = compose(source.job, edits, pins);
  const parts = allParts(source.job, edits);
  const added: Job = {
    ...job,
    pinned: [],
    parts: parts.slice(source.partShapes.length).map((part) => ({ ...part, quantity: 1 })),
  };
  const shapes = await engine.shapes(added);
  let count = 0;
  const entries = [...source.partShapes, ...shapes.parts].flatMap((shape, place): Entry[] => {
    const part = parts[place];
    return part ? [{ part, shape, index: part.quantity === 0 ? undefined : count++ }] : [];
  });
  shapes.parts = entries.filter(({ index }) => index !== undefined).map(({ shape }) => shape);
  const suggested = edits.stock || hasStock(job) ? undefined : suggestedStock(source.drawings, job, shapes);
  if (suggested) return assemble(engine, id, source, { ...edits, stock: [suggested], isStockSuggested: true }, pins);
  return { id, source, edits, entries, job, shapes, faults: [], curve: [] };
}

/** Rejects, with a `Refusal`, what the edits or the pins have made impossible. The reader has judged the rest. */
export async function validate(engine: Engine, { job }: ShownNest): Promise<void> {
  if (!isComplete(job)) return;
  const pinned = new Set(job.pinned?.map(({ part }) => part));
  const parts = job.parts.filter(
    ({ id, quantity }, index) => index === 0 || pinned.has(id) || quantity === 'unlimited',
  );
  await engine.checkPins({ ...job, parts });
}
