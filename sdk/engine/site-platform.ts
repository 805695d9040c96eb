// The platform of the page and the classroom, whose worker and wasm files webpack finds by these addresses.

import { browserPlatform } from './platform';

export const sitePlatform = browserPlatform(
  () => new Worker(/* webpackChunkName: "worker" */ new URL('./worker/main.ts', import.meta.url)),
  (build) =>
    build === 'threaded'
      ? new URL('../../pkg/threaded/nestling_bg.wasm', import.meta.url)
      : new URL('../../pkg/plain/nestling_bg.wasm', import.meta.url),
);
