// Runs tasks one at a time on a wasm instance, which is started when needed and replaced once it has been closed.

import type { Instance } from './instance';

/** How long a task gets to end by itself after an abort, before its workers are ended. */
const ABORT_GRACE_MS = 120;

/** Calls `listener` on an abort, at once if it has happened. Returns what stops listening. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  signal?.addEventListener('abort', listener);
  return () => signal?.removeEventListener('abort', listener);
}

export class TaskQueue {
  #instance: Promise<Instance | undefined> = Promise.resolve(undefined);
  #lastTask: Promise<unknown> = Promise.resolve();

  constructor(private readonly start: () => Promise<Instance>) {}

  instance(): Promise<Instance> {
    const ready = this.#instance.then((old) => (old?.channel.isOpen ? old : this.start()));
    this.#instance = ready.catch(() => undefined);
    return ready;
  }

  /** A failure here is met again, and reported, by the next task. */
  preload(): void {
    this.instance().catch(() => undefined);
  }

  /**
   * Resolves with `undefined`, and at once, if `signal` is aborted before the task starts. A busy worker reads no
   * messages, so a task that is aborted later is ended by closing its instance. No other task suffers from that.
   */
  run<Result>(signal: AbortSignal | undefined, task: (instance: Instance) => Promise<Result>) {
    const previous = this.#lastTask;
    const result = this.#runAfter(previous, signal, task);
    // One that is aborted while it waits ends ahead of its turn.
    this.#lastTask = result.catch(() => undefined).then(() => previous);
    return result;
  }

  async close(): Promise<void> {
    (await this.#instance)?.close('closed');
  }

  async #runAfter<Result>(
    previous: Promise<unknown>,
    signal: AbortSignal | undefined,
    task: (instance: Instance) => Promise<Result>,
  ): Promise<Result | undefined> {
    let stopListening: (() => void) | undefined;
    let grace: ReturnType<typeof setTimeout> | undefined;
    const aborted = new Promise<undefined>((resolve) => (stopListening = onAbort(signal, () => resolve(undefined))));
    try {
      const ready = previous.then(() => (signal?.aborted ? undefined : this.instance()));
      const instance = await Promise.race([aborted, ready]);
      if (!instance) return undefined;
      void aborted.then(() => (grace = setTimeout(() => instance.close('stopped'), ABORT_GRACE_MS)));
      return await task(instance);
    } finally {
      stopListening?.();
      clearTimeout(grace);
    }
  }
}
