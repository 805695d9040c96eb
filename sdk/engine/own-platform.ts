// The platform of our own pages. scripts/package.js puts the package's platforms in its place.

import { browserPlatform } from './platform';

export const platform = browserPlatform(
  () => new Worker(/* webpackChunkName: "worker" */ new URL('./worker/main.ts', import.meta.url)),
  (build) =>
    build === 'threaded'
      ? new URL('../../pkg/threaded/nestling_bg.wasm', import.meta.url)
      : new URL('../../pkg/plain/nestling_bg.wasm', import.meta.url),
);
