// Bundles the widget into dist/widget/: one script with a lasting name, and the two files that it fetches later.

import { promisify } from 'node:util';

import { ROOT, Stop, inRoot, main } from './shell.js';

const configuration = {
  mode: 'production',
  context: ROOT,
  entry: './www/widget/main.ts',
  output: {
    path: inRoot('dist/widget'),
    filename: 'nestling-quote.js',
    chunkFilename: '[name].[contenthash:8].js',
    assetModuleFilename: '[name].[contenthash:8][ext]',
    // www/widget/download.ts sets it.
    publicPath: '',
    clean: true,
  },
  resolve: { extensions: ['.ts', '.js'] },
  module: {
    parser: { javascript: { worker: ['WorkerScript from ./worker-script'] } },
    rules: [
      { test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true, compilerOptions: { noEmit: false } } },
      { test: /\.css$/, type: 'asset/source' },
      { test: /[\\/]lit-html\.js$/, loader: inRoot('scripts/widget/private-global.js') },
    ],
  },
  // tests/browser/widget-host.test.js holds the limits.
  performance: false,
};

export async function bundleWidget() {
  const { default: webpack } = await import('webpack');
  const result = await promisify(webpack)(configuration);
  console.error(result.toString('minimal'));
  if (result.hasErrors()) throw new Stop('webpack failed on the widget.');
}

await main(import.meta.url, bundleWidget);
