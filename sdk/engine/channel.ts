// One worker, with its methods as promises. Comlink would leave them pending when a worker dies or is ended.

import { Crash, Refusal } from './errors';
import { platform } from './own-platform';
import { packed, pause, unpacker } from './parcels';
import type { Methods, News, Reply, Request } from './protocol';

interface Call {
  resolve(value: unknown): void;
  reject(error: Error): void;
  listen: ((news: News) => void) | undefined;
}

export class Channel {
  readonly #port = platform.startWorker(
    unpacker<Reply>((reply) => this.#receive(reply)),
    (reason) => this.close(reason),
  );
  /** By id, so that news from a call that has ended finds nobody. */
  readonly #calls = new Map<number, Call>();
  #lastId = 0;
  #end: Crash | undefined;
  /** Requests leave in their order, although a large one takes several tasks. */
  #sent: Promise<void> = Promise.resolve();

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
      this.#sent = this.#sent.then(() => this.#send({ id, method, args } satisfies Request<Name>));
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

  async #send(request: Request): Promise<void> {
    let isUnderWay = false;
    try {
      for (const message of packed(request)) {
        if ('parcel' in message) await pause();
        if (this.#end) return;
        this.#port.post(message);
        isUnderWay = true;
      }
    } catch (error) {
      // Such as for a function among the arguments. Half a request would spoil the next.
      this.#calls.get(request.id)?.reject(error as Error);
      this.#calls.delete(request.id);
      if (isUnderWay) this.close('a request could not be sent');
      else if (this.#calls.size === 0) this.#port.hold?.(false);
    }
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
