// One worker, with its methods as promises. Comlink would leave them pending when a worker dies or is ended.

import { Crash, Refusal } from './errors';
import { platform } from './own-platform';
import type { Methods, News, Reply, Request } from './protocol';

interface Call {
  resolve(value: unknown): void;
  reject(error: Error): void;
  listen: ((news: News) => void) | undefined;
}

export class Channel {
  readonly #port = platform.startWorker(
    (reply) => this.#receive(reply),
    (reason) => this.close(reason),
  );
  /** By id, so that news from a call that has ended finds nobody. */
  readonly #calls = new Map<number, Call>();
  #lastId = 0;
  #end: Crash | undefined;

  get isOpen(): boolean {
    return this.#end === undefined;
  }

  call<Name extends keyof Methods>(
    method: Name,
    args: Parameters<Methods[Name]>,
    listen?: (news: News) => void,
  ): Promise<Awaited<ReturnType<Methods[Name]>>> {
    if (this.#end) return Promise.reject(this.#end);
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#port.post({ id, method, args } satisfies Request<Name>);
      this.#calls.set(id, { resolve, reject, listen });
      // A thread of a pool never answers, and must not keep a process alive.
      this.#port.hold?.(method !== 'joinPool');
    });
  }

  /** Ends the worker, and fails its calls with `reason`. */
  close(reason: string): void {
    this.#end ??= new Crash(reason);
    this.#port.end();
    for (const call of this.#calls.values()) call.reject(this.#end);
    this.#calls.clear();
  }

  #receive(reply: Reply): void {
    const call = this.#calls.get(reply.id);
    switch (reply.kind) {
      case 'improved':
      case 'progress':
      case 'step':
        call?.listen?.(reply);
        return;
      case 'crashed':
        this.close(reply.message);
        return;
      case 'refused':
        call?.reject(new Refusal(reply.message));
        break;
      case 'result':
        call?.resolve(reply.value);
    }
    this.#calls.delete(reply.id);
    if (this.#calls.size === 0) this.#port.hold?.(false);
  }
}
