// Bundles the page into dist/, a static folder that works under any path.

import HtmlPlugin from 'html-webpack-plugin';
import webpack from 'webpack';

import { ROOT, inRoot } from './scripts/shell.js';
import { offlinePlugin } from './www/offline/plugin.js';

export default {
  mode: 'production',
  context: ROOT,
  entry: { app: './www/app/main.ts', classroom: './www/classroom/main.ts' },
  output: {
    path: inRoot('dist'),
    filename: '[name].[contenthash:8].js',
    assetModuleFilename: '[name].[contenthash:8][ext]',
    clean: true,
  },
  resolve: { extensions: ['.ts', '.js'] },
  module: {
    rules: [
      // `npm test` checks the types.
      { test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true, compilerOptions: { noEmit: false } } },
      { test: /\.(css|svg)$/, type: 'asset/resource', generator: { publicPath: './' } },
    ],
  },
  plugins: [
    new HtmlPlugin({ template: 'www/app/index.html', chunks: ['app'] }),
    new HtmlPlugin({ template: 'www/classroom/index.html', filename: 'classroom/index.html', chunks: ['classroom'] }),
    offlinePlugin(['index.html', 'classroom/index.html']),
    new webpack.NormalModuleReplacementPlugin(
      /wasm-bindgen-rayon.*workerHelpers\.js$/,
      inRoot('sdk/engine/worker/pool.ts'),
    ),
  ],
  performance: { assetFilter: (name) => name.endsWith('.js') },
};
