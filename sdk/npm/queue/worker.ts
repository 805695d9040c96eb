// Takes tasks from the queue. The wasm runs in other threads, which leaves this one free to renew the tasks' locks.

import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

import { type Job, Queue, UnrecoverableError, WaitingError, Worker } from 'bullmq';

import { Engine } from '../../engine/engine.js';
import { messageOf } from '../../engine/errors.js';
import type { Progress } from '../../engine/types.js';
import { type OptionTypes, checkOptions } from '../arguments.js';
import { Refusal } from '../errors.js';
import { platform } from '../node/platform.js';
import {
  QUEUE,
  type QueueOptions,
  CLOSE_TIMEOUT_MS,
  closeAtOnce,
  waitUntilConnected,
  settingsOf,
} from './connection.js';
import { perform } from './perform.js';
import { REFUSED, type StoredTask, WITHDRAWN } from './tasks.js';

export interface TaskEvent {
  kind: 'started' | 'done' | 'failed' | 'returned';
  task: string;
  /** Why it failed. */
  reason?: string;
}

export interface WorkerOptions extends QueueOptions {
  /** Tasks at once. The default keeps every core busy. */
  concurrency?: number;
  /** For each task. The default is 1. */
  threads?: number;
  /** A task whose worker has been silent for this long goes to another. The default is 30. */
  lockSeconds?: number;
  onTask?: (event: TaskEvent) => void;
}

export interface QueueWorker {
  /** Takes no more tasks, and finishes those that are running; with `now`, it returns them to the queue instead. */
  close(options?: { now?: boolean }): Promise<void>;
}

const WORKER: OptionTypes<WorkerOptions> = {
  ...QUEUE,
  concurrency: 'a whole number, 1 or more',
  threads: 'a whole number, 1 or more',
  lockSeconds: 'a whole number, 1 or more',
  onTask: 'a function',
};

const PROGRESS_INTERVAL_MS = 1000;
/** A task that has lost more workers than this is taken to be what kills them. */
const MAX_STALLS = 3;

/** Reports a task's progress now and then, and checks whether it is still wanted. */
function progressReporter(job: Job, queue: Queue, withdraw: () => void, onError: (error: Error) => void) {
  let due = 0;
  async function report(progress: Progress) {
    await job.updateProgress(progress);
    if ((await queue.getJobLogs(String(job.id))).logs.includes(WITHDRAWN)) withdraw();
  }
  return (progress: Progress) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_INTERVAL_MS;
    report(progress).catch(onError);
  };
}

/** Resolves once it takes tasks, and rejects if Redis cannot be reached. */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  checkOptions(options, WORKER);
  const { name, connection, onError } = settingsOf(options);
  const { threads = 1, concurrency = Math.ceil(availableParallelism() / threads), lockSeconds = 30, onTask } = options;
  const idle: Engine[] = [];
  let isClosingNow = false;

  async function runTask(job: Job<StoredTask>, token?: string, signal?: AbortSignal): Promise<unknown> {
    const task = String(job.id);
    const engine = idle.pop() ?? new Engine(platform, { threads, lazy: true });
    try {
      onTask?.({ kind: 'started', task });
      if (isClosingNow) throw new WaitingError();
      const onProgress = progressReporter(job, queue, () => worker.cancelJob(task, WITHDRAWN), onError);
      return await perform(engine, job.data, { signal, onProgress });
    } catch (error) {
      if (signal?.reason === WITHDRAWN) throw new UnrecoverableError('The client has withdrawn it.');
      // It would be refused again, so it is not tried again.
      if (error instanceof Refusal) throw new UnrecoverableError(REFUSED + error.message);
      if (!isClosingNow) throw error;
      await job.moveToWait(token);
      onTask?.({ kind: 'returned', task });
      throw new WaitingError();
    } finally {
      idle.push(engine);
    }
  }

  const queue = new Queue(name, { connection, skipMetasUpdate: true });
  const worker: Worker<StoredTask> = new Worker(name, runTask, {
    connection,
    concurrency,
    lockDuration: 1000 * lockSeconds,
    stalledInterval: 1000 * lockSeconds,
    maxStalledCount: MAX_STALLS,
    autorun: false,
  });
  worker.on('completed', (job) => onTask?.({ kind: 'done', task: String(job.id) }));
  worker.on('failed', (job, error) => onTask?.({ kind: 'failed', task: String(job?.id), reason: messageOf(error) }));
  await waitUntilConnected([worker, queue], onError, () => Promise.all([worker.close(true), closeAtOnce(queue)]));
  worker.run().catch(onError);

  return {
    async close({ now = false } = {}) {
      isClosingNow ||= now;
      // Without Redis nothing can be finished or returned, and BullMQ would wait for it for ever.
      const timeout = sleep(CLOSE_TIMEOUT_MS, true, { ref: false });
      const isDown = await Promise.race([queue.count().then(() => false), timeout]).catch(() => true);
      const closed = worker.close(isDown);
      if (now || isDown) worker.cancelAllJobs();
      await closed;
      await Promise.all([closeAtOnce(queue), ...idle.map((engine) => engine.close())]);
    },
  };
}
