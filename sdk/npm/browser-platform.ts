// The package's platform in a browser. The addresses are those in lib/, in the one form that every bundler follows.

import { browserPlatform } from '../engine/platform.js';

export const platform = browserPlatform(
  () => new Worker(new URL('./browser-worker.js', import.meta.url), { type: 'module' }),
  (build) =>
    build === 'threaded' ? new URL('./threaded.wasm', import.meta.url) : new URL('./plain.wasm', import.meta.url),
);
