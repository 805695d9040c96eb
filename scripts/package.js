// Builds the npm package's code into lib/, from the wasm in pkg/.
//
// Rolldown does it, not webpack: it writes plain ES modules and leaves `new URL(…, import.meta.url)` as it is, for the
// bundler of whoever installs the package.

import { copyFileSync, existsSync, rmSync } from 'node:fs';

import { Stop, inRoot, main, run } from './shell.js';

const swap = (pattern, file) => ({ name: file, resolveId: (source) => (pattern.test(source) ? inRoot(file) : null) });

const onPlatform = (file) => swap(/\/own-platform$/, file);
const ownPool = swap(/wasm-bindgen-rayon.*workerHelpers\.js$/, 'www/engine/worker/pool.ts');

const BUNDLES = [
  { input: { browser: 'npm/index.ts' }, plugins: [onPlatform('npm/browser.ts')] },
  { input: { 'browser-worker': 'www/engine/worker/main.ts' }, plugins: [ownPool] },
  // Together, so that they share their classes of errors.
  {
    input: { node: 'npm/index.ts', queue: 'npm/queue/index.ts', 'nestling-worker': 'npm/queue/command.ts' },
    plugins: [onPlatform('npm/node/platform.ts')],
  },
  { input: { 'node-worker': 'npm/node/worker.ts' }, plugins: [ownPool] },
];

async function bundle(options) {
  const { build } = await import('rolldown');
  await build({
    ...options,
    cwd: inRoot(),
    platform: 'neutral',
    external: [/^node:/, 'bullmq'],
    // `sideEffects` in package.json speaks of the built files, not of these.
    treeshake: { moduleSideEffects: () => true },
    output: { dir: inRoot('lib'), chunkFileNames: '[name]-[hash].js' },
  });
}

export async function buildCode() {
  if (!existsSync(inRoot('pkg/plain'))) throw new Stop('There is no wasm to package. Run `npm run build`.');
  rmSync(inRoot('lib'), { recursive: true, force: true });
  for (const options of BUNDLES) await bundle(options);
  for (const name of ['plain', 'threaded']) {
    copyFileSync(inRoot('pkg', name, 'nestling_bg.wasm'), inRoot('lib', `${name}.wasm`));
  }
}

export async function buildPackage() {
  await buildCode();
  const declarations = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck'];
  const folders = ['--rootDir', '.', '--outDir', 'lib/types'];
  await run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'npm', ...declarations, ...folders]);
}

await main(import.meta.url, buildPackage);
