// Puts tasks in the queue, and waits for their answers.

import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

import { type JobsOptions, Queue, QueueEvents } from 'bullmq';

import type {
  Catalogue,
  JobInput,
  Order,
  Prices,
  Progress,
  Quote,
  QuoteOutcome,
  Solution,
  Verdict,
} from '../../engine/types.js';
import { abortable } from '../abort.js';
import { BUDGET, CALL, type Table, checkOptions, jsonOf, plain, plainObject } from '../arguments.js';
import { orderOf, submitted } from '../calls.js';
import { Crash, Refusal, priced } from '../errors.js';
import type { Budget, CallOptions, FileSource } from '../options.js';
import { QUEUE, type QueueOptions, SILENCE_MS, closeAtOnce, connected, settingsOf } from './connection.js';
import { bestOf } from './rank.js';
import { REFUSED, type Ranked, type StoredTask, type Task, VERSION, WITHDRAWN, stored } from './tasks.js';

export interface TaskOptions extends CallOptions {
  /** Heard about once a second. `task` is the id by which the workers know it. */
  onProgress?: (progress: Progress & { task: string }) => void;
}

export interface SeedOptions extends Omit<Budget, 'seed'>, TaskOptions {
  /** Each is a task of its own, with the whole budget. A count stands for the seeds from 1 to it. The default is 1. */
  seeds?: number | number[];
}

type Files = FileSource | Iterable<FileSource>;

/** The functions of `nestling`, done by whichever worker is free. */
export interface QueueClient {
  /** The best solution of all the seeds. */
  nest(job: JobInput, options?: SeedOptions): Promise<Solution>;
  quote(job: JobInput, prices: Prices | string, options?: TaskOptions): Promise<Quote>;
  quoteOrder(order: Order | string, files: Files, catalogue: Catalogue | string, options?: TaskOptions): Promise<Quote>;
  verify(order: Order | string, files: Files, catalogue: Catalogue | string, options?: TaskOptions): Promise<Verdict>;
  /** Calls that still wait are rejected. */
  close(): Promise<void>;
}

const TASK: Table<TaskOptions> = { ...CALL, onProgress: 'a function' };
const { seconds, work, method, settings, start } = BUDGET;
const SEEDS: Table<SeedOptions> = { ...TASK, seconds, work, method, settings, start, seeds: 'a number or a list' };

const MOST_SEEDS = 10_000;
/** An event can be missed, as while the connection is down. */
const LOOK_AGAIN_MS = 10_000;

const RETRIES_AND_KEEPING: JobsOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 1000 },
  // An answer is removed when it is collected; this is for those whose client has gone.
  removeOnComplete: { age: 3600 },
  removeOnFail: { age: 24 * 3600, count: 1000 },
};

function seedList(seeds: number | number[]): number[] {
  const count = Array.isArray(seeds) ? seeds.length : seeds;
  if (!Number.isInteger(count) || count < 1 || count > MOST_SEEDS) {
    throw new Refusal(`The number of "seeds" must be within the limit of 1 to ${MOST_SEEDS}.`);
  }
  return Array.isArray(seeds) ? [...new Set(seeds)] : Array.from({ length: count }, (_, index) => index + 1);
}

interface Waiter {
  hear: (progress: Progress & { task: string }) => void;
  wake?: () => void;
}

class Exchange {
  readonly #waiting = new Map<string, Waiter>();
  readonly #calls = new Set<Promise<unknown>>();
  #isClosed = false;

  constructor(
    private readonly queue: Queue<StoredTask, unknown>,
    private readonly events: QueueEvents,
  ) {
    const wake = ({ jobId }: { jobId: string }) => this.#waiting.get(jobId)?.wake?.();
    events.on('completed', wake).on('failed', wake).on('removed', wake);
    events.on('progress', ({ jobId, data }) => this.#waiting.get(jobId)?.hear({ ...(data as Progress), task: jobId }));
  }

  /** The answers, in the order of the tasks. If one fails, the others are withdrawn. */
  ask<Answer>(tasks: Task[], { signal, onProgress }: TaskOptions): Promise<Answer[]> {
    return abortable(signal, (signal, guard) => {
      setMaxListeners(0, signal);
      return Promise.all(
        tasks.map((task) => {
          const call = this.#askOne(task, signal, guard(onProgress)).finally(() => this.#calls.delete(call));
          this.#calls.add(call);
          return call as Promise<Answer>;
        }),
      );
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const { wake } of this.#waiting.values()) wake?.();
    // Time to withdraw their tasks, unless Redis is down.
    await Promise.race([Promise.allSettled(this.#calls), sleep(SILENCE_MS, undefined, { ref: false })]);
    await Promise.all([closeAtOnce(this.events), closeAtOnce(this.queue)]);
  }

  async #askOne(task: Task, signal: AbortSignal, hear: Waiter['hear']): Promise<unknown> {
    this.#throwIfEnded(signal);
    const id = randomUUID();
    const waiter: Waiter = { hear };
    const wake = () => waiter.wake?.();
    const timer = setInterval(wake, LOOK_AGAIN_MS);
    let state: string | undefined;
    this.#waiting.set(id, waiter);
    signal.addEventListener('abort', wake);
    try {
      await this.queue.add(task.call, { version: VERSION, ...task }, { ...RETRIES_AND_KEEPING, jobId: id });
      for (;;) {
        const woken = new Promise<void>((resolve) => (waiter.wake = resolve));
        this.#throwIfEnded(signal);
        state = await this.queue.getJobState(id);
        if (['completed', 'failed', 'unknown'].includes(state)) break;
        await woken;
      }
      const done = await this.queue.getJob(id);
      if (!done) throw new Crash('The task has vanished from Redis.');
      if (state === 'completed') return done.returnvalue;
      const reason = done.failedReason;
      throw reason.startsWith(REFUSED) ? new Refusal(reason.slice(REFUSED.length)) : new Crash(reason);
    } finally {
      clearInterval(timer);
      signal.removeEventListener('abort', wake);
      this.#waiting.delete(id);
      // A failure stays for a while, to be looked at.
      if (state !== 'failed') await this.#withdraw(id).catch(() => undefined);
    }
  }

  /** BullMQ does not remove what a worker has locked. */
  async #withdraw(id: string): Promise<void> {
    if (!(await this.queue.remove(id))) await this.queue.addJobLog(id, WITHDRAWN);
  }

  #throwIfEnded(signal: AbortSignal): void {
    signal.throwIfAborted();
    if (this.#isClosed) throw new Crash('The queue has been closed.');
  }
}

/** Rejects if Redis cannot be reached. Calls wait for as long as no worker runs. */
export async function connect(options: QueueOptions): Promise<QueueClient> {
  checkOptions(options, QUEUE);
  const { name, connection, onError } = settingsOf(options);
  // Each answer is also copied into the stream of events, so a long one would take much memory.
  const queue = new Queue<StoredTask, unknown>(name, { connection, streams: { events: { maxLen: 1000 } } });
  const events = new QueueEvents(name, { connection });
  const exchange = new Exchange(queue, events);
  await connected([queue, events], onError, () => exchange.close());

  async function askOne<Answer>(task: Task, options: TaskOptions): Promise<Answer> {
    checkOptions(options, TASK);
    return (await exchange.ask([task], options))[0] as Answer;
  }

  async function storedOrder(...documents: Parameters<typeof orderOf>) {
    const given = await orderOf(...documents);
    return { ...given, files: given.files.map(stored) };
  }

  return {
    async nest(job, options = {}) {
      checkOptions(options, SEEDS);
      const { signal, onProgress, seeds = 1, ...rest } = options;
      const [copy, budget] = [plainObject(job, 'job'), plain(rest, 'options')];
      const tasks = seedList(seeds).map((seed): Task => ({ call: 'nest', job: copy, budget: { ...budget, seed } }));
      return bestOf(await exchange.ask<Ranked>(tasks, { signal, onProgress }));
    },
    async quote(job, prices, options = {}) {
      const task: Task = { call: 'quote', job: plainObject(job, 'job'), prices: jsonOf(prices, 'prices') };
      return priced(await askOne<QuoteOutcome>(task, options));
    },
    async quoteOrder(order, files, catalogue, options = {}) {
      const task: Task = { call: 'quoteOrder', ...(await storedOrder(order, files, catalogue)) };
      return priced(await askOne<QuoteOutcome>(task, options));
    },
    async verify(order, files, catalogue, options = {}) {
      return askOne({ call: 'verify', ...(await storedOrder(submitted(order), files, catalogue)) }, options);
    },
    close: () => exchange.close(),
  };
}
