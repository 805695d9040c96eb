// `npm test`: installs what is missing, then runs every lint and test. Name steps after `--` to run only those.

import { build } from './build.js';
import { installChromium, installNodePackages, installRustLinters } from './setup.js';
import { isCoreTest, main, run, runSteps, runTests } from './shell.js';
import { checkTypes } from './types.js';
import { BINDGEN, lintWasm } from './wasm.js';

const node = (...args) => run(process.execPath, args);

async function installJudges() {
  await installChromium();
  // The tests have their results checked by the command line. A plain build would compile it a second time, since
  // the tests' dependencies turn on other features.
  await run('cargo', ['build', '--locked', '--all-targets']);
}

// The TypeScript steps follow the build, which writes the types of the wasm module.
const STEPS = {
  async rustfmt() {
    await run('cargo', ['fmt', '--check']);
    await run('cargo', ['fmt', '--check', BINDGEN[0]]);
    await run('cargo', ['fmt', '--check', '--manifest-path=.fuzz/Cargo.toml']);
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
    for (const project of ['www', 'sdk/engine/worker', 'www/offline/worker', 'www/widget/worker', 'sdk/npm']) {
      await node('node_modules/typescript/bin/tsc', '-p', project);
    }
  },
  eslint: () => node('node_modules/eslint/bin/eslint.js', '--max-warnings=0'),
  async browser() {
    await installJudges();
    await runTests('tests/browser', isCoreTest);
  },
  async package() {
    await installJudges();
    await runTests('tests/package');
  },
};

await main(import.meta.url, () =>
  runSteps(STEPS, async () => {
    await installNodePackages();
    await installRustLinters();
  }),
);
