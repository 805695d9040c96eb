// A webpack plugin that adds the service worker to the site, with the list of the build's files.

import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';

import webpack from 'webpack';

/** As in protocol.ts. */
const WORKER = 'service-worker.js';
/** As in worker/main.ts. It leaves out other folders, such as the widget's. */
const HASHED_NAME = /^[^/]+\.[0-9a-f]{8}\.\w+$/;

const hashOf = (content) => createHash('sha256').update(content).digest('base64');

function manifestOf(compilation, pageNames) {
  const content = (name) => compilation.getAsset(name).source.buffer();
  const names = Object.keys(compilation.assets)
    .filter((name) => pageNames.length > 0 && HASHED_NAME.test(name))
    .sort();
  const files = Object.fromEntries(names.map((name) => [name, `sha256-${hashOf(content(name))}`]));
  const namedBy = (page) => names.filter((name) => content(page).includes(name));
  const pages = Object.fromEntries(pageNames.map((page) => [page, namedBy(page)]));
  const id = hashOf(JSON.stringify(files) + [...pageNames, WORKER].map(content).join()).slice(0, 16);
  return { id, files, pages };
}

/** `pages` are the HTML files that work offline and get threads. Without any, the worker stores nothing. */
export const offlinePlugin = (pages) => (compiler) => {
  const entry = fileURLToPath(new URL('./worker/main.ts', import.meta.url));
  new webpack.EntryPlugin(compiler.context, entry, { name: 'service-worker', filename: WORKER }).apply(compiler);
  compiler.hooks.thisCompilation.tap('offline', (compilation) => {
    // By this stage every name has its final hash.
    const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_ANALYSE;
    compilation.hooks.processAssets.tap({ name: 'offline', stage }, () => {
      if (compilation.errors.length > 0) return;
      const list = `const BUILD = ${JSON.stringify(manifestOf(compilation, pages))};\n`;
      compilation.updateAsset(WORKER, (script) => new webpack.sources.ConcatSource(list, script));
    });
  });
};
