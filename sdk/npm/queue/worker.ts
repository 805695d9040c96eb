// Takes tasks from the queue. The wasm runs in other threads, which leaves this one free to renew the tasks' locks.

import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

import { type Job, Queue, UnrecoverableError, WaitingError, Worker } from 'bullmq';

import { Engine } from '../../engine/engine.js';
import { messageOf } from '../../engine/errors.js';
import type { Progress } from '../../engine/types.js';
import { type Table, checkOptions } from '../arguments.js';
import { Refusal } from '../errors.js';
import { platform } from '../node/platform.js';
import { QUEUE, type QueueOptions, SILENCE_MS, closeAtOnce, connected, settingsOf } from './connection.js';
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
  /** Takes no more tasks, and finishes those in hand; with `now`, it returns them to the queue instead. */
  close(options?: { now?: boolean }): Promise<void>;
}

const WORKER: Table<WorkerOptions> = {
  ...QUEUE,
  concurrency: 'a whole number, 1 or more',
  threads: 'a whole number, 1 or more',
  lockSeconds: 'a whole number, 1 or more',
  onTask: 'a function',
};

const PROGRESS_PAUSE_MS = 1000;
/** A task that has lost more workers than this is taken to be what kills them. */
const MOST_LOST_WORKERS = 3;

/** Tells of a task's progress now and then, and looks whether it is still wanted. */
function reporter(job: Job, queue: Queue, withdraw: () => void, onError: (error: Error) => void) {
  let due = 0;
  async function report(progress: Progress) {
    await job.updateProgress(progress);
    if ((await queue.getJobLogs(String(job.id))).logs.includes(WITHDRAWN)) withdraw();
  }
  return (progress: Progress) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_PAUSE_MS;
    report(progress).catch(onError);
  };
}

/** Resolves once it takes tasks, and rejects if Redis cannot be reached. */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  checkOptions(options, WORKER);
  const { name, connection, onError } = settingsOf(options);
  const { threads = 1, concurrency = Math.ceil(availableParallelism() / threads), lockSeconds = 30, onTask } = options;
  const idle: Engine[] = [];
  let isLeaving = false;

  async function take(job: Job<StoredTask>, token?: string, signal?: AbortSignal): Promise<unknown> {
    const task = String(job.id);
    const engine = idle.pop() ?? new Engine(platform, { threads, lazy: true });
    try {
      onTask?.({ kind: 'started', task });
      if (isLeaving) throw new WaitingError();
      const onProgress = reporter(job, queue, () => worker.cancelJob(task, WITHDRAWN), onError);
      return await perform(engine, job.data, { signal, onProgress });
    } catch (error) {
      if (signal?.reason === WITHDRAWN) throw new UnrecoverableError('The client has withdrawn it.');
      // It would be refused again, so it is not tried again.
      if (error instanceof Refusal) throw new UnrecoverableError(REFUSED + error.message);
      if (!isLeaving) throw error;
      await job.moveToWait(token);
      onTask?.({ kind: 'returned', task });
      throw new WaitingError();
    } finally {
      idle.push(engine);
    }
  }

  const queue = new Queue(name, { connection, skipMetasUpdate: true });
  const worker: Worker<StoredTask> = new Worker(name, take, {
    connection,
    concurrency,
    lockDuration: 1000 * lockSeconds,
    stalledInterval: 1000 * lockSeconds,
    maxStalledCount: MOST_LOST_WORKERS,
    autorun: false,
  });
  worker.on('completed', (job) => onTask?.({ kind: 'done', task: String(job.id) }));
  worker.on('failed', (job, error) => onTask?.({ kind: 'failed', task: String(job?.id), reason: messageOf(error) }));
  await connected([worker, queue], onError, () => Promise.all([worker.close(true), closeAtOnce(queue)]));
  worker.run().catch(onError);

  return {
    async close({ now = false } = {}) {
      isLeaving ||= now;
      // Without Redis nothing can be finished or returned, and BullMQ would wait for it for ever.
      const silence = sleep(SILENCE_MS, true, { ref: false });
      const isDown = await Promise.race([queue.count().then(() => false), silence]).catch(() => true);
      const closed = worker.close(isDown);
      if (now || isDown) worker.cancelAllJobs();
      await closed;
      await Promise.all([closeAtOnce(queue), ...idle.map((engine) => engine.close())]);
    },
  };
}
