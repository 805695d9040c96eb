// `npm run bundle -- [site] [widget] [package]`: bundles the TypeScript with the wasm that is in pkg/, without cargo.

import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';

import { ScriptError, chosenNames, inRoot, main, runTool } from './shell.js';

/** Imported late, since node_modules may not exist when a script starts. */
export async function loadWebpack() {
  return { webpack: (await import('webpack')).default, ...(await import('../webpack.config.js')) };
}

async function runWebpack(name, options) {
  if (!existsSync(inRoot('pkg'))) throw new ScriptError('There is no wasm to bundle. Run `npm run build`.');
  const { webpack, [name]: configuration } = await loadWebpack();
  const result = await promisify(webpack)(configuration(options));
  console.error(result.toString('minimal'));
  if (result.hasErrors()) throw new ScriptError('webpack failed.');
}

export const BUNDLES = {
  site: (options) => runWebpack('site', options),
  widget: () => runWebpack('widget'),
  async package() {
    rmSync(inRoot('lib'), { recursive: true, force: true });
    await runWebpack('npmPackage');
    for (const name of ['plain', 'threaded', 'widget']) {
      copyFileSync(inRoot('pkg', name, 'nestling_bg.wasm'), inRoot('lib', `${name}.wasm`));
    }
    await runTool('tsc', ['-p', 'tsconfig.package.json']);
  },
};

export async function bundle(names = Object.keys(BUNDLES)) {
  for (const name of names) await BUNDLES[name]();
}

await main(import.meta.url, () => bundle(chosenNames(BUNDLES)));
