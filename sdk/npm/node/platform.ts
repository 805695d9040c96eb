// The package's platform in Node. The addresses are those in lib/.

import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';

import type { Platform } from '../../engine/platform.js';

export const platform: Platform = {
  // Nobody is watching, and a busy server should not lose its threads for good.
  poolDeadlineMs: 60_000,
  cores: availableParallelism,
  canShareMemory: () => true,
  compile: async (build) => WebAssembly.compile(await readFile(new URL(`./${build}.wasm`, import.meta.url))),
  startWorker(receive, fail) {
    // The program's own flags are not for us, and some, such as --input-type, keep a worker from starting.
    const worker = new Worker(new URL('./node-worker.js', import.meta.url), { execArgv: [] })
      .on('message', receive)
      .on('messageerror', () => fail('a message from a worker was lost'))
      .on('error', (error) => fail(error.message))
      .on('exit', () => fail('a worker ended'));
    worker.unref();
    return {
      post: (request) => worker.postMessage(request),
      keepAlive: (isAwaited) => (isAwaited ? worker.ref() : worker.unref()),
      end: () => void worker.terminate(),
    };
  },
};
