// `npm start`: installs what is missing, builds the page and serves it.

import { build } from './build.js';
import { bundle } from './bundle.js';
import { serveOnPort } from './serve.js';
import { installNodePackages } from './setup.js';
import { main, runInBackground } from './shell.js';
import { buildThreadedWasm, wasCompiled } from './wasm.js';

await main(import.meta.url, async () => {
  process.env.NESTLING_PROFILE ??= wasCompiled('release') ? 'release' : 'quick';
  if (wasCompiled()) {
    await build();
    await serveOnPort();
    return;
  }
  // This server allows threads, so the page can do without the other two wasm builds for a while.
  await Promise.all([installNodePackages(), buildThreadedWasm()]);
  await bundle(['site']);
  await serveOnPort();
  console.log('The page is ready. The widget, the npm package and the wasm without threads are still being built.');
  await runInBackground(process.execPath, ['scripts/build.js']);
  console.log('Everything is built.');
});
