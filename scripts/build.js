// Builds the page and the widget into dist/, and the npm package into lib/.

import { promisify } from 'node:util';

import { buildPackage } from './package.js';
import { installNodePackages } from './setup.js';
import { Stop, main } from './shell.js';
import { buildWasm } from './wasm.js';
import { bundleWidget } from './widget.js';

async function bundle() {
  const { default: webpack } = await import('webpack');
  const { default: configuration } = await import('../webpack.config.js');
  const result = await promisify(webpack)(configuration);
  console.error(result.toString('minimal'));
  if (result.hasErrors()) throw new Stop('webpack failed.');
}

/** Needs npm's packages to be there. */
export async function compileAndBundle() {
  await buildWasm();
  await bundle();
  await bundleWidget();
  await buildPackage();
}

export async function build() {
  await installNodePackages();
  await compileAndBundle();
}

await main(import.meta.url, build);
