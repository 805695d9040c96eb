// `npm run test:slow`: the long checks, and those that need other people's programs. Name steps after `--` to run
// only those.

import { build } from './build.js';
import { RUST, isCoreTest, runTests } from './checks.js';
import { python } from './python.js';
import { installRedis } from './setup.js';
import { NESTLING_BINARY, main, run } from './shell.js';
import { tryFirefox } from './slow/firefox.js';
import { runSteps } from './steps.js';

const runPackageTest = (name) => runTests('tests/package/slow', (file) => file === `${name}.test.js`);

const STEPS = {
  browser: { run: () => runTests('tests/browser', (name) => !isCoreTest(name)) },
  'install-git': { run: () => runPackageTest('install-git') },
  queue: { run: () => installRedis().then(() => runPackageTest('queue')) },
  firefox: { run: tryFirefox },
  dxf: { run: async () => run(await python('ezdxf'), ['scripts/slow/dxf_audit.py', NESTLING_BINARY]) },
  highs: { run: async () => run(await python('highspy'), ['scripts/slow/highs_check.py', NESTLING_BINARY]) },
  // `npm pack` writes dist/ and lib/ anew, which the other steps read.
  install: { isAlone: true, run: () => runPackageTest('install') },
};

await main(import.meta.url, () =>
  runSteps(STEPS, async () => {
    // As `npm test` builds them, so that nothing is compiled again after it.
    await build();
    await RUST.native.run();
  }),
);
