// Loads one of the wasm builds in pkg/ straight into Node, for the tests and benchmarks of prices.

import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

import { inRoot } from './shell.js';

export const wasmBytes = (build) => readFileSync(inRoot('pkg', build, 'nestling_bg.wasm'));

export async function loadBuild(build) {
  const exports = await import(pathToFileURL(inRoot('pkg', build, 'nestling.js')).href);
  await exports.default({ module_or_path: wasmBytes(build) });
  return exports;
}

/** A listener that ignores a search. */
export const QUIET = { progress() {}, improved() {}, shouldStop: () => false };

export const fixturePath = (name) => inRoot('tests/fixtures', name);
export const fixture = (name) => ({ name: path.basename(name), bytes: readFileSync(fixturePath(name)) });
export const CATALOGUE = JSON.parse(fixture('pricing/catalogue-v1.json').bytes);
