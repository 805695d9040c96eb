// `npm run build`: builds the site and the widget into dist/, and the npm package into lib/.

import { bundle } from './bundle.js';
import { installNodePackages } from './setup.js';
import { main } from './shell.js';
import { buildWasm } from './wasm.js';

/** Needs npm's packages to be there. */
export async function compileAndBundle() {
  await buildWasm();
  await bundle();
}

export async function build() {
  await installNodePackages();
  await compileAndBundle();
}

await main(import.meta.url, build);
