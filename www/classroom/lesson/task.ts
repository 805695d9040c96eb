// Work for the engine, of which only the latest counts.

import { Crash, messageOf } from '../../../sdk/engine/errors';
import type { LessonHost } from './lesson';

export class Task {
  #latest: AbortController | undefined;
  #dismissWarning: (() => void) | undefined;

  constructor(private readonly host: LessonHost) {
    host.signal.addEventListener('abort', () => this.stop());
  }

  get isBusy(): boolean {
    return this.#latest !== undefined;
  }

  /** Stops the work before it. `work` must leave the lesson alone once its signal is aborted, and may be run again. */
  start(work: (signal: AbortSignal) => Promise<void>): void {
    this.#latest?.abort();
    this.#dismissWarning?.();
    const controller = (this.#latest = new AbortController());
    work(controller.signal)
      .catch((error: unknown) => {
        if (controller.signal.aborted) return;
        this.#dismissWarning =
          error instanceof Crash
            ? this.host.warn(`The engine broke off (${error.message}).`, () => this.start(work))
            : this.host.warn(`That did not work: ${messageOf(error)}`);
      })
      .finally(() => {
        if (this.#latest === controller) this.#end();
      });
    this.host.redraw();
  }

  stop(): void {
    this.#dismissWarning?.();
    this.#end();
  }

  #end(): void {
    this.#latest?.abort();
    this.#latest = undefined;
    this.host.redraw();
  }
}
