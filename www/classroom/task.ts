// Work for the engine, of which only the latest counts.

import { messageOf } from '../engine/errors';
import type { Room } from './lesson';

export class Task {
  #latest: AbortController | undefined;

  constructor(private readonly room: Room) {
    room.signal.addEventListener('abort', () => this.stop());
  }

  get isBusy(): boolean {
    return this.#latest !== undefined;
  }

  /** Stops the work before it. `work` must leave the lesson alone once its signal is aborted. */
  start(work: (signal: AbortSignal) => Promise<void>): void {
    this.#latest?.abort();
    const own = (this.#latest = new AbortController());
    work(own.signal)
      .catch((error: unknown) => {
        if (!own.signal.aborted) this.room.warn(`That did not work: ${messageOf(error)}`);
      })
      .finally(() => {
        if (this.#latest === own) this.stop();
      });
    this.room.redraw();
  }

  stop(): void {
    this.#latest?.abort();
    this.#latest = undefined;
    this.room.redraw();
  }
}
