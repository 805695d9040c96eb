// The typed client: everything the Rust core does, as promises, with the work done in workers.

import type { Channel } from './channel';
import { Crash, Refusal, messageOf } from './errors';
import { grab } from './grip';
import { Instance } from './instance';
import { platform } from './own-platform';
import type { Figure, Fit, Grip, Seat, Survey } from './page-types';
import type { Commission } from './protocol';
import type { Catalogue, Order, QuoteOutcome, Verdict } from './quote-types';
import { REHEARSAL, REHEARSAL_SECONDS } from './rehearsal';
import { type Listeners, Reporter } from './reporter';
import type {
  Export,
  ExportOptions,
  InputFile,
  Job,
  JobSettings,
  Method,
  Reading,
  Report,
  Ring,
  RunOptions,
  Shapes,
  Solution,
} from './types';

/** How long a search on shared memory gets to notice a stop before its workers are ended. */
const STOP_GRACE_MS = 120;
/** Wasm memory never shrinks, so an instance that has grown past this is replaced after its run. */
const KEPT_MEMORY_BYTES = 256 * 2 ** 20;
/** Each thread takes up to about 12 MB of the 2 GB that they share. */
const MOST_THREADS = 64;
/** A search makes steps faster than a page takes them in, and messages that wait take memory. */
const DEFAULT_MOST_STEPS = 2000;

export interface EngineOptions {
  /** The default is one for each core. A page that is not cross-origin isolated always gets one. */
  threads?: number;
  /** Starts each worker only when a call needs it. */
  lazy?: boolean;
}

export interface QuoteOptions extends Pick<NestOptions, 'threads' | 'onImproved' | 'onProgress'> {
  /** Stops the run, which then has no price and rejects. */
  signal?: AbortSignal;
}

export interface NestOptions extends RunOptions, Listeners {
  /** Uses no more of the engine's threads than this. */
  threads?: number;
  /** Stops the run, which then still resolves, with its best solution. */
  signal?: AbortSignal;
  /** After this many steps the run goes on in silence. The default is 2,000. */
  mostSteps?: number;
}

export interface Outcome {
  /** Absent only if the run was stopped, or crashed, before its first layout. */
  solution?: Solution;
  /** Why the run broke off, if it did. */
  crash?: Crash;
  threads: number;
  /** The size of the wasm memory, if the run ended by itself. */
  memoryBytes?: number;
}

/** A run, which gets no solver if it was stopped before one was ready. */
type Turn<Result> = (solver: Instance | undefined, stopped: Promise<unknown>) => Promise<Result>;

/** Holds an instance that is ready for use, and replaces it once it has been closed. */
class Slot {
  #instance: Promise<Instance | undefined> = Promise.resolve(undefined);

  constructor(private readonly start: () => Promise<Instance>) {}

  get(): Promise<Instance> {
    const ready = this.#instance.then((old) => (old?.channel.isOpen ? old : this.start()));
    this.#instance = ready.catch(() => undefined);
    return ready;
  }

  /** A failure here is met again, and reported, by the next call. */
  fill(): void {
    this.get().catch(() => undefined);
  }

  async empty(): Promise<void> {
    (await this.#instance)?.close('closed');
  }
}

export class Engine {
  #mayShareMemory = platform.canShareMemory();
  /** Reads and writes, so that files are served while a search blocks the other instance. */
  readonly #desk = new Slot(() => this.#start(1));
  readonly #solver: Slot;
  readonly #isLazy: boolean;
  #lastRun: Promise<void> = Promise.resolve();

  /** Starts its workers at once, so that the first job need not wait for them. */
  constructor({ threads = Math.max(2, platform.cores()), lazy = false }: EngineOptions = {}) {
    this.#solver = new Slot(() => this.#start(Math.min(threads, MOST_THREADS)));
    this.#isLazy = lazy;
    if (lazy) return;
    this.#desk.fill();
    this.#solver.fill();
  }

  /** Optional. Resolves once a search could start without delay, and at full speed. */
  async warmUp(): Promise<void> {
    await this.nest(REHEARSAL, { seconds: REHEARSAL_SECONDS });
    await Promise.all([this.#solver.get(), this.#desk.get()]);
  }

  /** Every method with its settings, the default one first. */
  async methods(): Promise<Method[]> {
    return (await this.#deskChannel()).call('methods', []);
  }

  async read(files: InputFile[], settings: JobSettings = {}): Promise<Reading> {
    return (await this.#deskChannel()).call('read', [files, settings]);
  }

  /** The job of a file that holds stock and no parts; `undefined` for any other file. */
  async readStock(file: InputFile): Promise<Reading | undefined> {
    return (await this.#deskChannel()).call('readStock', [file]);
  }

  /** A drawing's lines, layers and notices, even if `read` refuses it; `undefined` for a file that is no drawing. */
  async survey(file: InputFile, settings: JobSettings = {}): Promise<Survey | undefined> {
    return (await this.#deskChannel()).call('survey', [file, settings]);
  }

  /** With an `offset` of the moving shape, also its overlap there. A ring that crosses itself is a `Refusal`. */
  async noFit(fixed: Figure, moving: Figure, container?: Ring, offset?: [number, number]): Promise<Fit> {
    return (await this.#deskChannel()).call('noFit', [fixed, moving, container, offset]);
  }

  /** Starts a hand edit, in which the `pinned` parts stay put. The solution need not be valid. */
  async grab(job: Job, solution: Solution, held: Seat, pinned: Seat[] = []): Promise<Grip> {
    return grab(await this.#deskChannel(), job, solution, held, pinned);
  }

  async shapes(job: Job): Promise<Shapes> {
    return (await this.#deskChannel()).call('shapes', [job]);
  }

  /** Rejects, with a `Refusal`, pins that no solution could keep. */
  async checkPins(job: Job): Promise<void> {
    return (await this.#deskChannel()).call('checkPins', [job]);
  }

  async check(job: Job, solution: Solution): Promise<Report> {
    return (await this.#deskChannel()).call('check', [job, solution]);
  }

  async write(job: Job, solution: Solution, options: ExportOptions = {}): Promise<Export> {
    return (await this.#deskChannel()).call('write', [job, solution, options]);
  }

  /** What the solution leaves of its stock, as a stock file. */
  async remnant(job: Job, solution: Solution): Promise<Uint8Array<ArrayBuffer>> {
    return (await this.#deskChannel()).call('remnant', [job, solution]);
  }

  /** A square pane in shards, as a job on a roll, and the pane put together. */
  async glass(pieces: number, seed = 1): Promise<{ job: Job; solution: Solution }> {
    return (await this.#deskChannel()).call('glass', [pieces, seed]);
  }

  /** The LP file of `dotted-board`, `slice-mip` or `containment`. */
  async writeModel(job: Job, options: Pick<RunOptions, 'method' | 'settings'>): Promise<string> {
    return (await this.#deskChannel()).call('writeModel', [job, options]);
  }

  /** Runs take turns. A job that cannot be nested is rejected with a `Refusal`. */
  nest(job: Job, options: NestOptions = {}): Promise<Outcome> {
    return this.#takeTurn(options.signal, async (solver, stopped) =>
      solver ? search(solver, job, options, stopped) : { solution: options.start, threads: 0 },
    );
  }

  /** Takes its turn among the runs. */
  quote(commission: Commission, options: QuoteOptions = {}): Promise<QuoteOutcome> {
    return this.#takeTurn(options.signal, async (solver, stopped) => {
      if (!solver) throw new Refusal('The quote was stopped.');
      return quote(solver, commission, options, stopped);
    });
  }

  async verify(order: Order | string, files: InputFile[], catalogue: Catalogue | string): Promise<Verdict> {
    return (await this.#deskChannel()).call('verify', [order, files, catalogue]);
  }

  /** Ends the workers, and with them the calls that they are at. */
  async close(): Promise<void> {
    await Promise.all([this.#desk.empty(), this.#solver.empty()]);
  }

  async #deskChannel(): Promise<Channel> {
    return (await this.#desk.get()).channel;
  }

  async #start(threads: number): Promise<Instance> {
    if (this.#mayShareMemory) {
      try {
        return await Instance.start('threaded', threads);
      } catch (error) {
        console.warn(`Nestling goes on with one thread: ${messageOf(error)}`);
        this.#mayShareMemory = false;
      }
    }
    return Instance.start('plain', 1);
  }

  #takeTurn<Result>(signal: AbortSignal | undefined, turn: Turn<Result>): Promise<Result> {
    const before = this.#lastRun;
    const result = this.#run(before, signal, turn);
    // One that is stopped while it waits ends ahead of its turn.
    this.#lastRun = result.catch(() => undefined).then(() => before);
    return result;
  }

  async #run<Result>(before: Promise<void>, signal: AbortSignal | undefined, turn: Turn<Result>): Promise<Result> {
    const ended = new AbortController();
    const stopped = new Promise<undefined>((resolve) => {
      if (signal?.aborted) resolve(undefined);
      signal?.addEventListener('abort', () => resolve(undefined), { signal: ended.signal });
    });
    try {
      const solver = before.then(() => (signal?.aborted ? undefined : this.#solver.get()));
      return await turn(await Promise.race([stopped, solver]), stopped);
    } finally {
      ended.abort();
      if (!this.#isLazy) this.#solver.fill();
    }
  }
}

/** A busy worker reads no messages. Without shared memory the only way to stop it is to end it. */
async function stoppably<Result extends { memoryBytes: number }>(
  solver: Instance,
  stopped: Promise<unknown>,
  call: (flag?: Int32Array) => Promise<Result>,
): Promise<Result> {
  const flag = solver.build === 'threaded' ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  let grace: ReturnType<typeof setTimeout> | undefined;
  let isOver = false;
  void stopped.then(() => {
    // By now the solver may be at the next run.
    if (isOver) return;
    if (flag) Atomics.store(flag, 0, 1);
    grace = setTimeout(() => solver.close('stopped'), flag ? STOP_GRACE_MS : 0);
  });
  try {
    const result = await call(flag);
    if (result.memoryBytes > KEPT_MEMORY_BYTES) solver.close('replaced');
    return result;
  } catch (error) {
    if (!(error instanceof Refusal)) solver.close(messageOf(error));
    throw error;
  } finally {
    isOver = true;
    clearTimeout(grace);
  }
}

async function quote(solver: Instance, commission: Commission, options: QuoteOptions, stopped: Promise<unknown>) {
  const threads = Math.min(solver.threads, options.threads ?? Infinity);
  const reporter = new Reporter(options);
  const { outcome } = await stoppably(solver, stopped, (flag) =>
    solver.channel.call('quote', [commission, threads, flag], reporter.hear),
  );
  reporter.finish(outcome.solution);
  return outcome;
}

async function search(solver: Instance, job: Job, options: NestOptions, stopped: Promise<unknown>): Promise<Outcome> {
  const { seconds, work, seed, method, settings, start, signal, onStep } = options;
  const threads = Math.min(solver.threads, options.threads ?? Infinity);
  const steps = onStep ? (options.mostSteps ?? DEFAULT_MOST_STEPS) : 0;
  const run = { seconds, work, seed, method, settings, start, threads, steps };
  const reporter = new Reporter(options);
  try {
    const result = await stoppably(solver, stopped, (flag) =>
      solver.channel.call('nest', [job, run, flag], reporter.hear),
    );
    reporter.finish(result.solution);
    return { ...result, threads };
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const best = reporter.best ?? start;
    const solution = best && { ...best, ...reporter.spent };
    return { solution, threads, crash: signal?.aborted ? undefined : new Crash(messageOf(error)) };
  }
}
