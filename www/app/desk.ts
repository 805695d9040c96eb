// Holds the page's state, and carries out changes: in turn, undoably, with a run after them, and saved.

import type { Engine } from '../../sdk/engine/engine';
import { Crash, messageOf } from '../../sdk/engine/errors';
import type { Solution } from '../../sdk/engine/types';
import type { Presets } from './address';
import { History } from './history';
import { toSaved } from './keeping/saved';
import { Shelf } from './keeping/shelf';
import {
  type Choices,
  type CurvePoint,
  DEFAULT_CHOICES,
  type ShownNest,
  type State,
  isComplete,
  nameOf,
} from './state';
import { tally } from './tally';

const DEFAULT_SECONDS = 10;
/** A search can improve hundreds of times a second, which nobody could follow. */
const SHOWING_PAUSE_MS = 100;
/** So much of a search is lost if its tab is closed. */
const SAVING_PAUSE_MS = 2000;
const MOST_CURVE_POINTS = 400;

interface Snapshot extends Pick<Choices, 'method' | 'methodSettings'> {
  nest: ShownNest | undefined;
}

/** A run from `start`, or from nothing but the pins. The method is the chosen one unless given. */
export interface Plan {
  start?: Solution;
  method?: string;
}

function explain(error: unknown, { nest }: State): string {
  if (!(error instanceof Crash)) return messageOf(error);
  const kept = nest?.solution ? ' Your best layout is kept.' : '';
  return `The engine broke off (${error.message}).${kept} Try again, or split the job.`;
}

export function extended(curve: CurvePoint[], point: CurvePoint): CurvePoint[] {
  return [...(curve.length < MOST_CURVE_POINTS ? curve : curve.filter((_, index) => index % 2 === 0)), point];
}

export class Desk {
  readonly shelf = new Shelf();
  readonly #history = new History<Snapshot>(({ nest }) => nest?.id);
  #state: State;
  #run: AbortController | undefined;
  /** Changes take turns, so that each starts from the result of the one before. Saves do likewise. */
  #changes: Promise<void> = Promise.resolve();
  #saves: Promise<void> = Promise.resolve();
  /** How often the user has gone on, so that each time tries something new. */
  #round = 0;

  constructor(
    private readonly engine: Engine,
    private readonly presets: Presets,
    private readonly onChange: () => void,
  ) {
    this.#state = {
      seconds: presets.time ?? DEFAULT_SECONDS,
      work: presets.work,
      choices: DEFAULT_CHOICES,
      methods: [],
      threads: 0,
      pending: 0,
      saving: 0,
      isRestoring: false,
      recent: [],
      warnings: [],
    };
  }

  get state(): State {
    return this.#state;
  }

  set(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes };
    this.onChange();
  }

  fail(error: unknown): void {
    this.set({ error: explain(error, this.#state) });
  }

  warn(warning: string): void {
    this.set({ warnings: [...new Set([...this.#state.warnings, warning])] });
  }

  /** Does `work` after all earlier work, unseen. */
  queue(work: () => Promise<void> | void): Promise<void> {
    return (this.#changes = this.#changes.then(work).catch((error: unknown) => this.fail(error)));
  }

  /** As `queue`, but the page is busy meanwhile. It never rejects: a failure is shown. */
  change(work: () => Promise<void> | void): Promise<void> {
    this.set({ pending: this.#state.pending + 1, error: undefined, rejected: undefined, exportNotices: undefined });
    return this.queue(work).finally(() => this.set({ pending: this.#state.pending - 1 }));
  }

  /** Shows `nest` as the result of the undoable action `name`, and starts the run of `plan`, if any. */
  commit(name: string, nest: ShownNest | undefined, plan?: Plan, choices = this.#state.choices): void {
    this.#history.record(name, this.#snapshot());
    this.#show(nest, choices);
    if (nest && plan && isComplete(nest.job)) void this.#search(nest, plan);
  }

  /** Brings back a layout as it was, without a run. A job that had none yet is nested. */
  move(way: 'undo' | 'redo'): void {
    const snapshot = this.#history.move(way, this.#snapshot());
    if (!snapshot) return;
    const { nest, ...method } = snapshot;
    this.#show(nest, { ...this.#state.choices, ...method });
    if (nest && !nest.solution && isComplete(nest.job)) void this.#search(nest, {});
  }

  stop(): void {
    // A run that is still being read is stopped as it begins.
    this.#run?.abort();
    void this.#changes.then(() => this.#run?.abort());
  }

  /** Saves whatever the state is when its turn comes. It never rejects: a failure is shown. */
  save(): Promise<void> {
    this.set({ saving: this.#state.saving + 1 });
    return (this.#saves = this.#saves
      .then(() => this.#write())
      .finally(() => this.set({ saving: this.#state.saving - 1 })));
  }

  #snapshot(): Snapshot {
    const { nest, choices } = this.#state;
    return { nest, method: choices.method, methodSettings: choices.methodSettings };
  }

  #show(nest: ShownNest | undefined, choices: Choices): void {
    this.#run?.abort();
    this.#run = undefined;
    this.set({
      nest,
      choices,
      progress: undefined,
      error: undefined,
      exportNotices: undefined,
      ...this.#history.names,
    });
    void this.save();
  }

  async #write(): Promise<void> {
    const { nest, threads, choices } = this.#state;
    try {
      if (nest) {
        const hasRemnant =
          Boolean(nest.solution?.layouts.length) && nest.shapes.goal !== 'length' && nest.faults.length === 0;
        const { recent, isForked } = await this.shelf.save(
          nest.id,
          { name: nameOf(nest), hasRemnant },
          toSaved(nest, threads, choices),
        );
        this.set({ recent });
        if (isForked)
          this.warn('This job was also changed in another tab. Both versions are kept: see Recent jobs, under Job.');
      }
      this.shelf.mark(nest?.id);
      this.set({ unsaved: undefined });
    } catch (error) {
      this.set({ unsaved: messageOf(error) || 'the disk may be full' });
    }
  }

  async #search(nest: ShownNest, { start, method }: Plan): Promise<void> {
    const run = (this.#run = new AbortController());
    const { seconds, work, choices, threads } = this.#state;
    this.#round = start ? this.#round + 1 : 0;
    this.set({ progress: { share: 0, seconds: 0, work: 0, threads } });
    const began = performance.now();
    const follower = this.#follower(nest, start, run);
    try {
      const outcome = await this.engine.nest(nest.job, {
        ...(work === undefined ? { seconds } : { work }),
        seed: (this.presets.seed ?? 1) + this.#round,
        method: method ?? choices.method,
        settings: method === undefined ? choices.methodSettings : {},
        start,
        signal: run.signal,
        onImproved: follower.hear,
        onProgress: (progress) => {
          if (this.#run === run) this.set({ progress, threads: progress.threads });
        },
      });
      // For the browser's profiler and the benchmark.
      performance.clearMeasures('nest');
      performance.measure('nest', { start: began, detail: { memoryBytes: outcome.memoryBytes } });
      follower.end(outcome.solution);
      if (this.#run === run && outcome.threads > 0) this.set({ threads: outcome.threads });
      if (outcome.crash) throw outcome.crash;
    } catch (error) {
      follower.end(undefined);
      if (this.#run === run) this.fail(error);
    }
    if (this.#run !== run) return;
    this.#run = undefined;
    void this.save();
    this.set({ progress: undefined });
  }

  /** Shows and saves the layouts of a run, at a pace that leaves the page free. */
  #follower(nest: ShownNest, start: Solution | undefined, run: AbortController) {
    let curve = start ? nest.curve : [];
    const before = curve.at(-1)?.[0] ?? 0;
    let waiting: Solution | undefined;
    let pause: number | undefined;
    const show = (solution: Solution) => {
      if (this.#run !== run || (solution === start && nest.faults.length > 0)) return;
      curve = extended(curve, [before + solution.seconds, tally(nest.shapes, solution).densityToLastCut]);
      this.set({ nest: { ...nest, solution, curve, faults: [] } });
    };
    const showWaiting = () => {
      pause = waiting && setTimeout(showWaiting, SHOWING_PAUSE_MS);
      if (waiting) show(waiting);
      waiting = undefined;
    };
    let isSaved = true;
    const saver = setInterval(() => {
      if (!isSaved && this.#run === run) void this.save();
      isSaved = true;
    }, SAVING_PAUSE_MS);
    return {
      hear: (solution: Solution) => {
        [waiting, isSaved] = [solution, false];
        if (pause === undefined) showWaiting();
      },
      end: (solution = waiting) => {
        clearTimeout(pause);
        clearInterval(saver);
        if (solution) show(solution);
        waiting = undefined;
      },
    };
  }
}
