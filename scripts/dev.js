// `npm run dev`: serves the site and the widget on a lightly optimised wasm build, and bundles them on every change.

import { watch } from './bundle.js';
import { serveOnPort } from './serve.js';
import { installNodePackages } from './setup.js';
import { main } from './shell.js';
import { buildDevelopmentWasm } from './wasm.js';

await main(import.meta.url, async () => {
  await Promise.all([installNodePackages(), buildDevelopmentWasm()]);
  const stopWatching = await watch();
  await serveOnPort().catch((error) => {
    stopWatching();
    throw error;
  });
  console.log('This wasm has no threads, and searches slowly. After a change to the Rust, start again.');
});
