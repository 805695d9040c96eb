// Work for the engine, of which only the latest counts.

import { Crash, messageOf } from '../../sdk/engine/errors';
import type { Room } from './lesson';

export class Task {
  #latest: AbortController | undefined;
  #withdrawComplaint: (() => void) | undefined;

  constructor(private readonly room: Room) {
    room.signal.addEventListener('abort', () => this.stop());
  }

  get isBusy(): boolean {
    return this.#latest !== undefined;
  }

  /** Stops the work before it. `work` must leave the lesson alone once its signal is aborted, and may be run again. */
  start(work: (signal: AbortSignal) => Promise<void>): void {
    this.#latest?.abort();
    this.#withdrawComplaint?.();
    const own = (this.#latest = new AbortController());
    work(own.signal)
      .catch((error: unknown) => {
        if (own.signal.aborted) return;
        this.#withdrawComplaint =
          error instanceof Crash
            ? this.room.warn(`The engine broke off (${error.message}).`, () => this.start(work))
            : this.room.warn(`That did not work: ${messageOf(error)}`);
      })
      .finally(() => {
        if (this.#latest === own) this.#end();
      });
    this.room.redraw();
  }

  stop(): void {
    this.#withdrawComplaint?.();
    this.#end();
  }

  #end(): void {
    this.#latest?.abort();
    this.#latest = undefined;
    this.room.redraw();
  }
}
