// What the engine needs of the place where it runs, and how a browser provides it.

import type { Parcel } from './parcels';
import type { Build, Reply, Request } from './protocol';

/** The near end of a worker. */
export interface Port {
  post(request: Request | Parcel): void;
  /** Says whether an answer is awaited, for a process that would otherwise end. */
  hold?(isAwaited: boolean): void;
  end(): void;
}

export interface Platform {
  /** A pool starts in tens of milliseconds, or else hangs. */
  poolDeadlineMs: number;
  cores(): number;
  canShareMemory(): boolean;
  compile(build: Build): Promise<WebAssembly.Module>;
  startWorker(receive: (reply: Reply | Parcel) => void, fail: (reason: string) => void): Port;
}

export function browserPlatform(newWorker: () => Worker, address: (build: Build) => URL): Platform {
  return {
    poolDeadlineMs: 4000,
    cores: () => navigator.hardwareConcurrency,
    canShareMemory: () => crossOriginIsolated,
    async compile(build) {
      const response = await fetch(address(build));
      if (!response.ok) throw new Error(`status ${response.status}`);
      const canStream = response.headers.get('Content-Type') === 'application/wasm';
      return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
    },
    startWorker(receive, fail) {
      const worker = newWorker();
      worker.onmessage = (event: MessageEvent<Reply | Parcel>) => receive(event.data);
      worker.onmessageerror = () => fail('a message from a worker was lost');
      worker.onerror = (event) => {
        event.preventDefault();
        fail(event.message || 'a worker could not be loaded');
      };
      return { post: (request) => worker.postMessage(request), end: () => worker.terminate() };
    },
  };
}
