// `npm test`: installs what is missing, then runs every lint and test. Name steps after `--` to run only those.

import { readdirSync } from 'node:fs';

import { build } from './build.js';
import { installChromium, installNodePackages, installRustLinters } from './setup.js';
import { Stop, inRoot, main, run } from './shell.js';
import { checkTypes } from './types.js';
import { BINDGEN, lintWasm } from './wasm.js';

const node = (...args) => run(process.execPath, args);

// The TypeScript steps follow the build, which writes the types of the wasm module.
const STEPS = {
  async rustfmt() {
    await run('cargo', ['fmt', '--check']);
    await run('cargo', ['fmt', '--check', BINDGEN[0]]);
  },
  async clippy() {
    await run('cargo', ['clippy', '--locked', '--all-targets', '--features=schemas', '--', '-Dwarnings']);
    await run('cargo', ['clippy', ...BINDGEN, '--', '-Dwarnings']);
    await lintWasm();
  },
  rust: () => run('cargo', ['test', '--locked']),
  types: checkTypes,
  build,
  async tsc() {
    for (const project of ['www', 'www/engine/worker', 'www/offline/worker', 'www/widget/worker', 'npm']) {
      await node('node_modules/typescript/bin/tsc', '-p', project);
    }
  },
  eslint: () => node('node_modules/eslint/bin/eslint.js', '--max-warnings=0'),
  async browser() {
    await installChromium();
    // The tests have their downloads checked by the command line. A plain build would compile it a second time, since
    // the tests' dependencies turn on other features.
    await run('cargo', ['build', '--locked', '--all-targets']);
    const files = readdirSync(inRoot('tests/browser')).filter((name) => name.endsWith('.test.js'));
    await node(
      '--test',
      '--test-concurrency=1',
      '--test-reporter=spec',
      ...files.map((name) => `tests/browser/${name}`),
    );
  },
};

await main(import.meta.url, async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STEPS);
  const unknown = names.find((name) => !Object.hasOwn(STEPS, name));
  if (unknown) throw new Stop(`There is no step "${unknown}". The steps are: ${Object.keys(STEPS).join(', ')}.`);
  await installNodePackages();
  await installRustLinters();
  for (const name of names) {
    const start = performance.now();
    await STEPS[name]();
    console.log(`== ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
  }
});
