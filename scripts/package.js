// Builds the npm package's code into lib/, from the wasm in pkg/.
//
// Rolldown does it, not webpack: it writes plain ES modules and leaves `new URL(…, import.meta.url)` as it is, for the
// bundler of whoever installs the package.

import { copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';

import { Stop, inRoot, main, run } from './shell.js';
import withPrivateGlobal from './widget/private-global.js';

const swap = (pattern, file) => ({ name: file, resolveId: (source) => (pattern.test(source) ? inRoot(file) : null) });

const onPlatform = (file) => swap(/\/own-platform$/, file);
const ownPool = swap(/wasm-bindgen-rayon.*workerHelpers\.js$/, 'sdk/engine/worker/pool.ts');

/** What the loaders of scripts/widget.js do. */
const widgetLoaders = {
  name: 'widget',
  resolveId: (source, importer) => (source.endsWith('.css?text') ? path.resolve(importer, '..', source) : null),
  load: (id) =>
    id.endsWith('?text') ? { code: readFileSync(id.slice(0, -'?text'.length), 'utf8'), moduleType: 'text' } : null,
  transform: (code, id) => (path.basename(id) === 'lit-html.js' ? withPrivateGlobal(code) : null),
};

const BUNDLES = [
  {
    input: { widget: 'www/widget/main.ts' },
    plugins: [swap(/^\.\/addresses$/, 'sdk/npm/widget-addresses.ts'), widgetLoaders],
  },
  // It is started as a classic script.
  { input: { 'widget-worker': 'www/widget/worker/main.ts' }, format: 'iife' },
  { input: { browser: 'sdk/npm/index.ts' }, plugins: [onPlatform('sdk/npm/browser.ts')] },
  { input: { 'browser-worker': 'sdk/engine/worker/main.ts' }, plugins: [ownPool] },
  // Together, so that they share their classes of errors.
  {
    input: { node: 'sdk/npm/index.ts', queue: 'sdk/npm/queue/index.ts', 'nestling-worker': 'sdk/npm/queue/command.ts' },
    plugins: [onPlatform('sdk/npm/node/platform.ts')],
  },
  { input: { 'node-worker': 'sdk/npm/node/worker.ts' }, plugins: [ownPool] },
];

async function bundle({ format = 'esm', ...options }) {
  const { build } = await import('rolldown');
  await build({
    ...options,
    cwd: inRoot(),
    platform: 'neutral',
    external: [/^node:/, 'bullmq'],
    // `sideEffects` in package.json speaks of the built files, not of these.
    treeshake: { moduleSideEffects: () => true },
    output: { format, dir: inRoot('lib'), chunkFileNames: '[name]-[hash].js' },
  });
}

async function buildCode() {
  if (!existsSync(inRoot('pkg/plain'))) throw new Stop('There is no wasm to package. Run `npm run build`.');
  rmSync(inRoot('lib'), { recursive: true, force: true });
  for (const options of BUNDLES) await bundle(options);
  for (const name of ['plain', 'threaded', 'widget']) {
    copyFileSync(inRoot('pkg', name, 'nestling_bg.wasm'), inRoot('lib', `${name}.wasm`));
  }
}

export async function buildPackage() {
  await buildCode();
  const declarations = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck'];
  const folders = ['--rootDir', '.', '--outDir', 'lib/types'];
  await run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'sdk/npm', ...declarations, ...folders]);
}

await main(import.meta.url, buildPackage);
