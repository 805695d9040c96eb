// The order as it stands. Every change voids the price at once, and starts the run that finds the next.

import { Refusal, messageOf } from '../../../sdk/engine/errors';
import type { RunEvent } from '../../../sdk/engine/protocol';
import type { Material, Order, OrderPart, Quote } from '../../../sdk/engine/types';
import type { DrawingUnit, Role, Shapes, Solution } from '../../../sdk/engine/types';
import type { Offer } from './catalogue';
import { download } from '../engine/download';
import { Drawing, freeName } from './drawing';
import { type Message, type Obstacle, misfit, obstacleIn } from './problems';
import { startWorker } from '../engine/start-worker';
import type { ProblemKind } from '../types';

/** Lets a customer finish typing a number. */
const TYPING_PAUSE_MS = 250;

export type Status =
  | { state: 'empty' }
  | { state: 'working'; share?: number }
  | { state: 'priced'; order: Order; quote: Quote; files: File[] }
  | ({ state: 'blocked' | 'failed' } & Obstacle);

export type Happening = 'change' | 'progress' | 'settled' | 'look';

export interface Nest {
  shapes: Shapes;
  solution: Solution;
}

const failure = (kind: ProblemKind, error: unknown): Status => ({
  state: 'failed',
  kind,
  message: (words) => words.say('failed'),
  cause: messageOf(error),
});

export class Store {
  status: Status = { state: 'empty' };
  offer: Offer | undefined;
  drawings: Drawing[] = [];
  /** Why files of the latest choice were not added. */
  rejections: Message[] = [];
  shapes: Shapes | undefined;
  /** These two outlive their order, so that the page does not jump while the next price is found. */
  nest: Nest | undefined;
  lastQuote: Quote | undefined;
  /** The shop's preference, and the customer's. */
  usualMaterial: string | undefined;
  #chosenMaterial: string | undefined;
  #catalogueFailure: Status | undefined;
  #mustRead = true;
  #isAwake = false;
  #run = new AbortController();

  constructor(private readonly tell: (happening: Happening) => void) {}

  get material(): Material | undefined {
    const byId = (wanted?: string) => this.offer?.materials.find(({ id }) => id === wanted);
    return byId(this.#chosenMaterial) ?? byId(this.usualMaterial) ?? this.offer?.materials[0];
  }

  /** Nothing runs while the widget is off the page. */
  setAwake(isAwake: boolean): void {
    if (isAwake === this.#isAwake) return;
    this.#isAwake = isAwake;
    if (this.status.state === 'working') this.restart();
  }

  /** `undefined` while one is on its way. */
  setCatalogue(offer: Offer | Error | undefined): void {
    this.offer = offer instanceof Error ? undefined : offer;
    this.#catalogueFailure = offer instanceof Error ? failure('catalogue', offer) : undefined;
    this.restart();
  }

  setMaterial(id: string | undefined): void {
    this.#chosenMaterial = id;
    this.restart();
  }

  add(files: Iterable<File>, mostBytes: number): void {
    const before = this.drawings.length;
    this.rejections = [];
    for (const file of files) {
      const sources = this.drawings.map(({ source }) => source);
      if (
        sources.some(
          (old) => old.name === file.name && old.size === file.size && old.lastModified === file.lastModified,
        )
      ) {
        this.rejections.push((words) => words.say('alreadyAdded', { file: file.name }));
      } else if (sources.reduce((sum, { size }) => sum + size, file.size) > mostBytes) {
        this.rejections.push((words) => words.say('tooHeavy', { file: file.name, limit: words.bytes(mostBytes) }));
      } else {
        this.drawings.push(
          new Drawing(
            file,
            freeName(
              file.name,
              this.drawings.map(({ name }) => name),
            ),
          ),
        );
      }
    }
    if (this.drawings.length > before) this.restart();
    else this.tell('look');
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
    this.tell('look');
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
    if (this.status.state === 'working' && this.#isAwake) setTimeout(() => void this.#settle(run), pause);
    this.tell(this.#catalogueFailure ? 'settled' : 'change');
  }

  async #settle(run: AbortController): Promise<void> {
    const earlier = this.nest;
    const status = await this.#price(run.signal).catch((error: unknown) => failure('engine', error));
    if (run.signal.aborted || !status) return;
    run.abort();
    this.status = status;
    this.lastQuote = status.state === 'priced' ? status.quote : undefined;
    // A search that broke off leaves its best layout, but never one of an earlier order.
    const isOwn = this.nest !== earlier;
    if (!isOwn || (status.state === 'blocked' && !status.unplaced)) this.nest = undefined;
    this.tell('settled');
  }

  /** Gives nothing if another run is to follow. */
  async #price(signal: AbortSignal): Promise<Status | undefined> {
    signal.throwIfAborted();
    const [code, copies] = await Promise.all([download(), Promise.all(this.drawings.map(({ copy }) => copy))]);
    signal.throwIfAborted();
    const { offer, material, drawings } = this;
    const lost = drawings[copies.indexOf(undefined)];
    if (lost) this.remove(lost, (words) => words.say('notOpened', { file: lost.name }));
    if (lost || !offer || !material) return undefined;

    const files = copies.filter((copy) => copy !== undefined);
    const input = (order: Order) => ({ files, order: JSON.stringify(order), catalogue: offer.text });
    const worker = await startWorker(code, signal);
    if (this.#mustRead) {
      const order: Order = { version: 1, material: material.id, files: drawings.map((one) => one.forReading()) };
      try {
        const reading = await worker.call('readOrder', [input(order)]);
        signal.throwIfAborted();
        reading.files.forEach((file, index) => drawings[index]?.adopt(file));
        this.shapes = reading.shapes;
      } catch (error) {
        // A bad file is listed as such, so what is refused here is the catalogue.
        return failure(error instanceof Refusal ? 'catalogue' : 'engine', error);
      }
      this.#mustRead = false;
    }
    const obstacle = obstacleIn(drawings, offer);
    if (obstacle) return { state: 'blocked', ...obstacle };

    const order: Order = { version: 1, material: material.id, files: drawings.map((one) => one.forOrder()) };
    this.#progress(0);
    try {
      const outcome = await worker.call('quoteOrder', [input(order)], (event) => this.#hear(event));
      signal.throwIfAborted();
      this.#show(outcome.solution);
      if ('unplaced' in outcome) return { state: 'blocked', ...misfit(outcome.unplaced, drawings) };
      return { state: 'priced', order: { ...order, quote: outcome }, quote: outcome, files };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { state: 'blocked', kind: 'order', message: (words) => words.say('refused'), cause: error.message };
    }
  }

  #show(solution: Solution): void {
    this.nest = this.shapes && { shapes: this.shapes, solution };
  }

  #progress(share: number): void {
    this.status = { state: 'working', share };
    this.tell('progress');
  }

  #hear(event: RunEvent): void {
    if (event.kind === 'progress') this.#progress(event.progress.share);
    if (event.kind !== 'improved') return;
    this.#show(event.solution);
    this.tell('look');
  }
}
