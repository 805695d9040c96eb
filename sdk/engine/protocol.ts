// The messages between the client and its workers.

import type { Edit, Figure, Fit, Frame, Seat, Survey } from './page-types';
import type { Catalogue, Order, Prices, QuoteOutcome, Verdict } from './quote-types';
import type {
  Export,
  ExportOptions,
  InputFile,
  Job,
  JobSettings,
  Method,
  Placement,
  Progress,
  Reading,
  Report,
  Ring,
  RunOptions,
  Shapes,
  Solution,
  Step,
} from './types';

export type Build = 'threaded' | 'plain';

/** What a worker needs to become a thread of another's pool. */
export interface Invitation {
  memory: WebAssembly.Memory;
  receiver: number;
}

/** What a quote is for. A string is the document's JSON. */
export type Commission =
  { job: Job; prices: Prices | string } | { order: Order | string; files: InputFile[]; catalogue: Catalogue | string };

/** What a worker can be asked to do. */
export interface Methods {
  load(build: Build, module: WebAssembly.Module, memory?: WebAssembly.Memory): Promise<void>;
  openPool(threads: number): Promise<Invitation>;
  /** Never returns, unless the thread crashes. */
  joinPool(receiver: number): void;
  buildPool(): void;
  methods(): Method[];
  read(files: InputFile[], settings: JobSettings): Reading;
  readStock(file: InputFile): Reading | undefined;
  survey(file: InputFile, settings: JobSettings): Survey | undefined;
  noFit(fixed: Figure, moving: Figure, container?: Ring, offset?: [number, number]): Fit;
  /** Gets ready for the three below. */
  edit(job: Job): void;
  grab(solution: Solution, held: Seat, pinned: Seat[]): void;
  drag(layout: number, placement: Placement): Frame;
  release(): Edit;
  shapes(job: Job): Shapes;
  checkPins(job: Job): void;
  check(job: Job, solution: Solution): Report;
  write(job: Job, solution: Solution, options: ExportOptions): Export;
  remnant(job: Job, solution: Solution): Uint8Array<ArrayBuffer>;
  glass(pieces: number, seed: number): { job: Job; solution: Solution };
  writeModel(job: Job, options: Pick<RunOptions, 'method' | 'settings'>): string;
  /** Tells its first `steps` steps, and ends early once `stop[0]` is set. */
  nest(
    job: Job,
    options: RunOptions & { threads: number; steps: number },
    stop?: Int32Array,
  ): { solution: Solution; memoryBytes: number };
  quote(commission: Commission, threads: number, stop?: Int32Array): { outcome: QuoteOutcome; memoryBytes: number };
  verify(order: Order | string, files: InputFile[], catalogue: Catalogue | string): Verdict;
}

export interface Request<Name extends keyof Methods = keyof Methods> {
  id: number;
  method: Name;
  args: Parameters<Methods[Name]>;
}

export type News =
  { kind: 'improved'; solution: Solution } | { kind: 'progress'; progress: Progress } | { kind: 'step'; step: Step };

/** After `crashed` the worker's wasm instance is of no further use. */
export type Answer = News | { kind: 'result'; value: unknown } | { kind: 'refused' | 'crashed'; message: string };

export type Reply = Answer & { id: number };
