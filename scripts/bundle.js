// `npm run bundle -- [site] [widget] [package]`: bundles the TypeScript with the wasm that is in pkg/, without cargo.

import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';

import { ScriptError, chosenNames, inRoot, main, runTool } from './shell.js';

/** Imported late, since node_modules may not exist when a script starts. */
async function loadWebpack() {
  return { webpack: (await import('webpack')).default, ...(await import('../webpack.config.js')) };
}

async function runWebpack(name) {
  if (!existsSync(inRoot('pkg'))) throw new ScriptError('There is no wasm to bundle. Run `npm run build`.');
  const { webpack, [name]: configuration } = await loadWebpack();
  const result = await promisify(webpack)(configuration());
  console.error(result.toString('minimal'));
  if (result.hasErrors()) throw new ScriptError('webpack failed.');
}

const BUNDLES = {
  site: () => runWebpack('site'),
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

/** Bundles the site and the widget, unminified, at each change. After the first time, gives what stops it. */
export async function watch() {
  const { webpack, site, widget } = await loadWebpack();
  const readable = { watch: true, devtool: 'source-map', optimization: { minimize: false }, cache: true };
  return new Promise((resolve, reject) => {
    const compiler = webpack(
      [site({ isOffline: false }), widget()].map((configuration) => ({ ...configuration, ...readable })),
      (error, result) => {
        if (error) return reject(error);
        console.error(result.toString('minimal'));
        resolve(() => compiler.close(() => undefined));
      },
    );
  });
}

await main(import.meta.url, () => bundle(chosenNames(BUNDLES)));
