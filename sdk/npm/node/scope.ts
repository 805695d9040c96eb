// Gives a worker thread the two globals through which a browser's worker talks.

import { parentPort } from 'node:worker_threads';

Object.assign(globalThis, {
  postMessage: (message: unknown) => parentPort?.postMessage(message),
  addEventListener: (type: string, listen: (event: { data: unknown }) => void) =>
    parentPort?.on(type, (data: unknown) => listen({ data })),
});
