// `nestling`: the package's functions and types. Importing it starts nothing.

import { platform } from '#platform';

import { Engine } from '../engine/engine.js';
import type {
  Catalogue,
  Export,
  ExportOptions,
  JobInput,
  Order,
  Prices,
  Quote,
  Report,
  Solution,
  SolutionInput,
  Verdict,
} from '../engine/types.js';
import * as calls from './calls.js';
import type { CallOptions, FileSource, NestOptions, ReadOptions, Reading, SearchOptions } from './options.js';

export type {
  Catalogue,
  DrawingSummary,
  DrawingUnit,
  Export,
  ExportFile,
  ExportFormat,
  ExportOptions,
  Fault,
  Figures,
  Goal,
  Job,
  JobInput,
  Layout,
  Line,
  Material,
  Order,
  OrderFault,
  OrderFile,
  Part,
  PartInput,
  Pin,
  Placement,
  Prices,
  Progress,
  Quote,
  Rates,
  Report,
  Ring,
  Role,
  Rotations,
  Solution,
  SolutionInput,
  Stock,
  Units,
  Unplaced,
  UnplacedPart,
  Verdict,
} from '../engine/types.js';
export { Crash, NoPrice, Refusal } from './errors.js';
export type { CallOptions, FileSource, NestOptions, ReadOptions, Reading, SearchOptions } from './options.js';

let shared: Engine | undefined;
const engine = () => (shared ??= new Engine(platform, { lazy: true }));

/** Makes one job of files in any format that Nestling reads. Lengths in the options are in millimetres. */
export function read(files: FileSource | Iterable<FileSource>, options: ReadOptions = {}): Promise<Reading> {
  return calls.read(engine(), files, options);
}

/** Nests a job. Parts that find no place are no error: the solution lists them. Searches take turns. */
export function nest(job: JobInput, options: NestOptions = {}): Promise<Solution> {
  return calls.nest(engine(), job, options);
}

/** Judges a solution on the job's true outlines. It is valid if the report has no faults. */
export function check(job: JobInput, solution: SolutionInput, options: CallOptions = {}): Promise<Report> {
  return calls.check(engine(), job, solution, options);
}

/** Writes a solution for a cutter, a plotter, a spreadsheet or a printer. One that fails `check` is refused. */
export function write(
  job: JobInput,
  solution: SolutionInput,
  options: ExportOptions & CallOptions = {},
): Promise<Export> {
  return calls.write(engine(), job, solution, options);
}

/** Nests a job and prices it, the same on every machine. Rejects with `NoPrice` if a part finds no place. */
export function quote(job: JobInput, prices: Prices | string, options: SearchOptions = {}): Promise<Quote> {
  return calls.quote(engine(), job, prices, options);
}

/** Like `quote`, for a customer's files on one of a catalogue's materials: the price that the widget shows. */
export function quoteOrder(
  order: Order | string,
  files: FileSource | Iterable<FileSource>,
  catalogue: Catalogue | string,
  options: SearchOptions = {},
): Promise<Quote> {
  return calls.quoteOrder(engine(), order, files, catalogue, options);
}

/** Checks a submitted nest and prices it anew, with no search. A wrong order gives faults, not an error. */
export function verify(
  order: Order | string,
  files: FileSource | Iterable<FileSource>,
  catalogue: Catalogue | string,
  options: CallOptions = {},
): Promise<Verdict> {
  return calls.verify(engine(), order, files, catalogue, options);
}
