// The order as it stands. Every change voids the price at once, and starts the run that finds the next.

import { Refusal, messageOf } from '../../../sdk/engine/errors';
import type { RunEvent } from '../../../sdk/engine/protocol';
import type { DrawingUnit, Material, Order, OrderPart, Quote, Role, Shapes, Solution } from '../../../sdk/engine/types';
import { unusedName } from '../../shared/file-names';
import { sum } from '../../shared/math';
import { download } from '../engine/download';
import { startWorker } from '../engine/start-worker';
import type { CatalogueSummary } from './catalogue';
import { Drawing, safeFileName } from './drawing';
import { type Message, type OrderProblem, problemIn, unplacedProblem } from './problems';
import type { ProblemKind } from './states';

/** Lets a customer finish typing a number. */
const TYPING_PAUSE_MS = 250;

export type Status =
  | { state: 'empty' }
  | { state: 'working'; share?: number }
  | { state: 'priced'; order: Order; quote: Quote; files: File[] }
  | ({ state: 'blocked' | 'failed' } & OrderProblem);

/** `render` changes only what is shown. */
export type StoreEvent = 'change' | 'progress' | 'settled' | 'render';

export interface Nest {
  shapes: Shapes;
  solution: Solution;
}

const failure = (kind: ProblemKind, error: unknown): Status => ({
  state: 'failed',
  kind,
  message: (locale) => locale.text('failed'),
  cause: messageOf(error),
});

const isSameFile = (one: File, other: File) =>
  one.name === other.name && one.size === other.size && one.lastModified === other.lastModified;

export class Store {
  status: Status = { state: 'empty' };
  catalogue: CatalogueSummary | undefined;
  drawings: Drawing[] = [];
  /** Why files of the latest choice were not added. */
  rejections: Message[] = [];
  shapes: Shapes | undefined;
  /** These two outlive their order, so that the page does not jump while the next price is found. */
  nest: Nest | undefined;
  lastQuote: Quote | undefined;
  /** The shop's preference, and the customer's. */
  defaultMaterial: string | undefined;
  #chosenMaterial: string | undefined;
  #catalogueFailure: Status | undefined;
  #mustRead = true;
  #isConnected = false;
  #run = new AbortController();

  constructor(private readonly notify: (event: StoreEvent) => void) {}

  get material(): Material | undefined {
    const byId = (wanted?: string) => this.catalogue?.materials.find(({ id }) => id === wanted);
    return byId(this.#chosenMaterial) ?? byId(this.defaultMaterial) ?? this.catalogue?.materials[0];
  }

  /** Nothing runs while the widget is off the page. */
  setConnected(isConnected: boolean): void {
    if (isConnected === this.#isConnected) return;
    this.#isConnected = isConnected;
    if (this.status.state === 'working') this.restart();
  }

  /** `undefined` while one is on its way. */
  setCatalogue(catalogue: CatalogueSummary | Error | undefined): void {
    this.catalogue = catalogue instanceof Error ? undefined : catalogue;
    this.#catalogueFailure = catalogue instanceof Error ? failure('catalogue', catalogue) : undefined;
    this.restart();
  }

  setMaterial(id: string | undefined): void {
    this.#chosenMaterial = id;
    this.restart();
  }

  add(files: Iterable<File>, maxBytes: number): void {
    const before = this.drawings.length;
    this.rejections = [];
    for (const file of files) {
      const sources = this.drawings.map(({ source }) => source);
      if (sources.some((source) => isSameFile(source, file))) {
        this.rejections.push((locale) => locale.text('alreadyAdded', { file: file.name }));
      } else if (sum([...sources, file].map(({ size }) => size)) > maxBytes) {
        this.rejections.push((locale) => locale.text('tooHeavy', { file: file.name, limit: locale.bytes(maxBytes) }));
      } else {
        const taken = new Set(this.drawings.map(({ name }) => name));
        this.drawings.push(new Drawing(file, unusedName(safeFileName(file.name), taken)));
      }
    }
    if (this.drawings.length > before) this.restart();
    else this.notify('render');
  }

  remove(drawing: Drawing, reason?: Message): void {
    this.drawings = this.drawings.filter((other) => other !== drawing);
    this.rejections = reason ? [...this.rejections, reason] : [];
    this.restart();
  }

  /** Without arguments, empties the order. */
  replace(drawings: Drawing[] = [], material?: string): void {
    this.drawings = drawings;
    this.rejections = [];
    this.setMaterial(material);
  }

  setUnits(drawing: Drawing, units: DrawingUnit | undefined): void {
    drawing.units = units;
    this.restart();
  }

  setRoles(drawing: Drawing, roles: Map<string, Role>): void {
    drawing.roles = roles;
    this.restart();
  }

  setQuantity(drawing: Drawing, part: OrderPart, typed: string): void {
    drawing.quantities.set(part.name, typed);
    this.#start(TYPING_PAUSE_MS);
  }

  showAllParts(drawing: Drawing): void {
    drawing.showsAllParts = true;
    this.notify('render');
  }

  /** Reads the files again, then prices them. */
  restart(): void {
    this.#mustRead = true;
    this.#start(0);
  }

  #start(pause: number): void {
    this.#run.abort();
    const run = (this.#run = new AbortController());
    const isEmpty = this.drawings.length === 0;
    if (isEmpty) this.nest = this.lastQuote = this.shapes = undefined;
    this.status = this.#catalogueFailure ?? { state: isEmpty ? 'empty' : 'working' };
    if (this.status.state === 'working' && this.#isConnected) setTimeout(() => void this.#settle(run), pause);
    this.notify(this.#catalogueFailure ? 'settled' : 'change');
  }

  async #settle(run: AbortController): Promise<void> {
    const earlier = this.nest;
    const status = await this.#price(run.signal).catch((error: unknown) => failure('engine', error));
    if (run.signal.aborted || !status) return;
    run.abort();
    this.status = status;
    this.lastQuote = status.state === 'priced' ? status.quote : undefined;
    // A search that broke off leaves its best layout, but never one of an earlier order.
    const isOfThisOrder = this.nest !== earlier;
    if (!isOfThisOrder || (status.state === 'blocked' && !status.unplaced)) this.nest = undefined;
    this.notify('settled');
  }

  /** Returns nothing if another run is to follow. */
  async #price(signal: AbortSignal): Promise<Status | undefined> {
    signal.throwIfAborted();
    const [code, copies] = await Promise.all([download(), Promise.all(this.drawings.map(({ copy }) => copy))]);
    signal.throwIfAborted();
    const { catalogue, material, drawings } = this;
    const unreadable = drawings[copies.indexOf(undefined)];
    if (unreadable) this.remove(unreadable, (locale) => locale.text('notOpened', { file: unreadable.name }));
    if (unreadable || !catalogue || !material) return undefined;

    const files = copies.filter((copy) => copy !== undefined);
    const input = (order: Order) => ({ files, order: JSON.stringify(order), catalogue: catalogue.text });
    const worker = await startWorker(code, signal);
    if (this.#mustRead) {
      const order: Order = { version: 1, material: material.id, files: drawings.map((one) => one.forReading()) };
      try {
        const reading = await worker.call('readOrder', [input(order)]);
        signal.throwIfAborted();
        reading.files.forEach((file, index) => drawings[index]?.setReading(file));
        this.shapes = reading.shapes;
      } catch (error) {
        // A bad file is listed as such, so what is refused here is the catalogue.
        return failure(error instanceof Refusal ? 'catalogue' : 'engine', error);
      }
      this.#mustRead = false;
    }
    const problem = problemIn(drawings, catalogue);
    if (problem) return { state: 'blocked', ...problem };

    const order: Order = { version: 1, material: material.id, files: drawings.map((one) => one.forOrder()) };
    this.#progress(0);
    try {
      const outcome = await worker.call('quoteOrder', [input(order)], (event) => this.#onRunEvent(event));
      signal.throwIfAborted();
      this.#setNest(outcome.solution);
      if ('unplaced' in outcome) return { state: 'blocked', ...unplacedProblem(outcome.unplaced, drawings) };
      return { state: 'priced', order: { ...order, quote: outcome }, quote: outcome, files };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { state: 'blocked', kind: 'order', message: (locale) => locale.text('refused'), cause: error.message };
    }
  }

  #setNest(solution: Solution): void {
    this.nest = this.shapes && { shapes: this.shapes, solution };
  }

  #progress(share: number): void {
    this.status = { state: 'working', share };
    this.notify('progress');
  }

  #onRunEvent(event: RunEvent): void {
    if (event.kind === 'progress') this.#progress(event.progress.share);
    if (event.kind !== 'improved') return;
    this.#setNest(event.solution);
    this.notify('render');
  }
}
