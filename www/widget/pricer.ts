// A worker for one run. A busy worker reads no messages, so a run is stopped by ending it, which also frees its memory.

import { Crash, Refusal } from '../../sdk/engine/errors';
import type { Code } from './download';
import type { News, Papers, Reply, Request, Results } from './protocol';
import { trusted } from './trust';

export class Pricer {
  readonly #worker: Worker;
  readonly #module: WebAssembly.Module;
  readonly #signal: AbortSignal;

  /** The worker lives until `signal` is aborted. */
  constructor({ script, module }: Code, signal: AbortSignal) {
    signal.throwIfAborted();
    this.#worker = new Worker(trusted().createScriptURL(script));
    this.#module = module;
    this.#signal = signal;
    signal.addEventListener('abort', () => this.#worker.terminate());
  }

  /** One call at a time. */
  call<Task extends keyof Results>(task: Task, papers: Papers, listen?: (news: News) => void): Promise<Results[Task]> {
    return new Promise((resolve, reject) => {
      this.#signal.throwIfAborted();
      this.#signal.addEventListener('abort', () => reject(new Crash('stopped')));
      this.#worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (this.#signal.aborted) return;
        if (reply.kind === 'result') resolve(reply.value as Results[Task]);
        else if ('message' in reply) reject(new (reply.kind === 'refused' ? Refusal : Crash)(reply.message));
        else listen?.(reply);
      };
      this.#worker.onmessageerror = () => reject(new Crash('a message from the worker was lost'));
      this.#worker.onerror = (event) => {
        event.preventDefault();
        reject(new Crash(event.message || "the worker could not be started. Check the page's worker-src."));
      };
      this.#worker.postMessage({ ...papers, task, module: this.#module } satisfies Request);
    });
  }
}
