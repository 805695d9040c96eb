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
import { BUDGET, CALL, type OptionTypes, checkOptions, jsonOf, toPlain, toPlainObject } from '../arguments.js';
import { orderRequest, submittedJson } from '../calls.js';
import { Crash, Refusal, requirePrice } from '../errors.js';
import type { Budget, CallOptions, FileSource } from '../options.js';
import { bestOf } from './best-answer.js';
import {
  QUEUE,
  type QueueOptions,
  CLOSE_TIMEOUT_MS,
  closeAtOnce,
  waitUntilConnected,
  settingsOf,
} from './connection.js';
import { REFUSED, type NestAnswer, type StoredTask, type Task, VERSION, WITHDRAWN, encodeFile } from './tasks.js';

export interface TaskOptions extends CallOptions {
  /** Called about once a second. `task` is the id by which the workers know it. */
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

const TASK: OptionTypes<TaskOptions> = { ...CALL, onProgress: 'a function' };
const { seconds, work, method, settings, start } = BUDGET;
const SEEDS: OptionTypes<SeedOptions> = {
  ...TASK,
  seconds,
  work,
  method,
  settings,
  start,
  seeds: 'a number or a list',
};

const MAX_SEEDS = 10_000;
/** An event can be missed, as while the connection is down. */
const POLL_INTERVAL_MS = 10_000;

const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 1000 },
  // An answer is removed when it is collected; this is for those whose client has gone.
  removeOnComplete: { age: 3600 },
  removeOnFail: { age: 24 * 3600, count: 1000 },
};

function seedList(seeds: number | number[]): number[] {
  const count = Array.isArray(seeds) ? seeds.length : seeds;
  if (!Number.isInteger(count) || count < 1 || count > MAX_SEEDS) {
    throw new Refusal(`The number of "seeds" must be within the limit of 1 to ${MAX_SEEDS}.`);
  }
  return Array.isArray(seeds) ? [...new Set(seeds)] : Array.from({ length: count }, (_, index) => index + 1);
}

interface Waiter {
  onProgress: (progress: Progress & { task: string }) => void;
  wake?: () => void;
}

class TaskSubmitter {
  readonly #waiting = new Map<string, Waiter>();
  readonly #calls = new Set<Promise<unknown>>();
  #isClosed = false;

  constructor(
    private readonly queue: Queue<StoredTask, unknown>,
    private readonly events: QueueEvents,
  ) {
    const wake = ({ jobId }: { jobId: string }) => this.#waiting.get(jobId)?.wake?.();
    events.on('completed', wake).on('failed', wake).on('removed', wake);
    events.on('progress', ({ jobId, data }) =>
      this.#waiting.get(jobId)?.onProgress({ ...(data as Progress), task: jobId }),
    );
  }

  /** The answers, in the order of the tasks. If one fails, the others are withdrawn. */
  submit<Answer>(tasks: Task[], { signal, onProgress }: TaskOptions): Promise<Answer[]> {
    return abortable(signal, (signal, wrapCallback) => {
      setMaxListeners(0, signal);
      return Promise.all(
        tasks.map((task) => {
          const call = this.#submitOne(task, signal, wrapCallback(onProgress)).finally(() => this.#calls.delete(call));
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
    await Promise.race([Promise.allSettled(this.#calls), sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);
    await Promise.all([closeAtOnce(this.events), closeAtOnce(this.queue)]);
  }

  async #submitOne(task: Task, signal: AbortSignal, onProgress: Waiter['onProgress']): Promise<unknown> {
    this.#throwIfEnded(signal);
    const id = randomUUID();
    const waiter: Waiter = { onProgress };
    const wake = () => waiter.wake?.();
    const timer = setInterval(wake, POLL_INTERVAL_MS);
    let state: string | undefined;
    this.#waiting.set(id, waiter);
    signal.addEventListener('abort', wake);
    try {
      await this.queue.add(task.call, { version: VERSION, ...task }, { ...JOB_OPTIONS, jobId: id });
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
  const submitter = new TaskSubmitter(queue, events);
  await waitUntilConnected([queue, events], onError, () => submitter.close());

  async function submitOne<Answer>(task: Task, options: TaskOptions): Promise<Answer> {
    checkOptions(options, TASK);
    return (await submitter.submit([task], options))[0] as Answer;
  }

  async function storedOrder(...documents: Parameters<typeof orderRequest>) {
    const given = await orderRequest(...documents);
    return { ...given, files: given.files.map(encodeFile) };
  }

  return {
    async nest(job, options = {}) {
      checkOptions(options, SEEDS);
      const { signal, onProgress, seeds = 1, ...rest } = options;
      const [copy, budget] = [toPlainObject(job, 'job'), toPlain(rest, 'options')];
      const tasks = seedList(seeds).map((seed): Task => ({ call: 'nest', job: copy, budget: { ...budget, seed } }));
      return bestOf(await submitter.submit<NestAnswer>(tasks, { signal, onProgress }));
    },
    async quote(job, prices, options = {}) {
      const task: Task = { call: 'quote', job: toPlainObject(job, 'job'), prices: jsonOf(prices, 'prices') };
      return requirePrice(await submitOne<QuoteOutcome>(task, options));
    },
    async quoteOrder(order, files, catalogue, options = {}) {
      const task: Task = { call: 'quoteOrder', ...(await storedOrder(order, files, catalogue)) };
      return requirePrice(await submitOne<QuoteOutcome>(task, options));
    },
    async verify(order, files, catalogue, options = {}) {
      return submitOne({ call: 'verify', ...(await storedOrder(submittedJson(order), files, catalogue)) }, options);
    },
    close: () => submitter.close(),
  };
}
