// A job as the browser and project files keep it. tests/fixtures/page has an example of each version.

import type { Engine } from '../../../sdk/engine/engine';
import type {
  DrawingSummary,
  FileSettings,
  InputFile,
  Job,
  JobSettings,
  Pin,
  Solution,
} from '../../../sdk/engine/types';
import { NO_READING, assemble, readFiles, sourceOf } from '../job/assemble';
import { type Edits, NO_EDITS, stockInMillimetres } from '../job/edits';
import { MILLIMETRES } from '../lengths';
import { type Choices, type CurvePoint, DEFAULT_CHOICES, type ShownNest } from '../state';
import { bytes, flag, isRecord, list, number, oneOf, optional, record, text, wordOr } from './expect';

/** Large, and seldom changed. The job is kept as it was read, so that a layout outlasts a change in the readers. */
export interface SavedSource {
  files: InputFile[];
  settings: JobSettings;
  job: Job;
}

export interface SavedWork {
  edits: Edits;
  pins: Pin[];
  solution?: Solution;
  curve: CurvePoint[];
  threads: number;
  choices: Choices;
}

export interface Saved {
  source: SavedSource;
  work: SavedWork;
}

const units = oneOf(...Object.keys(MILLIMETRES));
const ring = list(list(number));
const quantity = wordOr('unlimited', number);
const rotations = wordOr('free', list(number));
const part = { id: text, quantity, rotations, mirror: flag };
const [mayBeNumber, mayBeFlag] = [optional(number), optional(flag)];
const stock = record({
  id: text,
  length: mayBeNumber,
  width: mayBeNumber,
  outline: optional(ring),
  holes: optional(list(ring)),
  zones: optional(list(record({ outline: ring }))),
});
const placement = { part: text, x: number, y: number, rotation: number, mirrored: flag };

const checkSaved = record({
  source: record({
    files: list(record({ name: text, bytes })),
    settings: record({}),
    job: record({ units, gap: number, margin: number, stock: list(stock), parts: list(record(part)) }),
  }),
  work: record({
    edits: record({
      parts: list(
        record({ id: text, quantity: optional(quantity), rotations: optional(rotations), mirror: mayBeFlag }),
      ),
      added: list(record({ ...part, outline: ring })),
      stock: optional(list(stock)),
      gap: mayBeNumber,
      margin: mayBeNumber,
    }),
    pins: list(record({ ...placement, stock: text, sheet: number })),
    solution: optional(
      record({
        method: text,
        seconds: number,
        layouts: list(record({ stock: text, repeat: number, length: number, placements: list(record(placement)) })),
        unplaced: list(record({ part: text, quantity: number, reason: text })),
      }),
    ),
    curve: list(list(number)),
    threads: number,
    choices: record({
      method: text,
      methodSettings: record({}),
      cutting: record({ kerf: mayBeNumber, per_sheet: mayBeFlag, parts_only: mayBeFlag }),
      units: optional(units),
    }),
  }),
});

export function checked(value: unknown): Saved {
  checkSaved(value, '');
  return value as Saved;
}

export function requireVersion(value: unknown, version: number): void {
  const found = isRecord(value) ? value.version : undefined;
  if (typeof found === 'number' && found > version) throw new Error('it was saved by a newer version of this page');
  record({ version: oneOf(version) })(value, '');
}

/** The one nest that the first release kept. */
interface FirstVersion extends SavedSource {
  solution?: Solution;
  threads: number;
  drawings?: DrawingSummary[];
  isStockSuggested?: boolean;
  choices?: Choices;
}

/** Stock, gap and margin were settings of the reader then, and the unit and the roles held for all drawings at once. */
export function fromFirstVersion(value: unknown): Saved {
  requireVersion(value, 1);
  record({ settings: record({}), job: record({ units, stock: list(stock) }) })(value, '');
  const {
    files,
    settings: old,
    job,
    solution,
    threads,
    drawings = [],
    isStockSuggested,
    choices = DEFAULT_CHOICES,
  } = value as FirstVersion;
  const { width, sheet, stock: stockFile, gap, margin, drawing_units, layers = {}, ...shared } = old;
  const ownSettings = (drawing: DrawingSummary): [string, FileSettings] => {
    const roles = Object.entries(layers).filter(([key]) =>
      drawing.layers.some(({ layer, colour }) => key === layer || key === colour),
    );
    return [drawing.file, { drawing_units, layers: Object.fromEntries(roles) }];
  };
  const settings = { ...shared, files: Object.fromEntries(drawings.map(ownSettings)) };
  const isOwnStock = isStockSuggested === true || (width ?? sheet ?? stockFile) !== undefined;
  const edits = { ...NO_EDITS, gap, margin, isStockSuggested, stock: isOwnStock ? stockInMillimetres(job) : undefined };
  return checked({
    source: { files, settings, job },
    work: { edits, pins: job.pinned ?? [], solution, curve: [], threads, choices },
  });
}

export function toSaved(nest: ShownNest, threads: number, choices: Choices): Saved {
  const { source, edits, job, solution, curve } = nest;
  return {
    source: { files: source.files, settings: source.settings, job: source.job },
    work: { edits, pins: job.pinned ?? [], solution, curve, threads, choices },
  };
}

/** The files are read again for their notices and layers. A layout with faults is shown as such, and not dropped. */
export async function revive(engine: Engine, id: string, { source: kept, work }: Saved): Promise<ShownNest> {
  const { files, settings, job } = kept;
  const reading = await readFiles(engine, files, settings).catch(() => NO_READING);
  const source = await sourceOf(engine, files, settings, { ...reading, job });
  const { edits, pins, solution, curve } = work;
  const nest = await assemble(engine, id, source, edits, pins);
  const faults = solution ? (await engine.check(nest.job, solution)).faults : [];
  const damage = faults.find(({ kind }) => kind === 'job');
  if (damage) throw new Error(`it is damaged: ${damage.message}`);
  return { ...nest, solution, curve, faults };
}
