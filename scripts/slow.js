// `npm run test:slow`: the long checks, and those that need other people's programs. Name steps after `--` to run
// only those.

import { build } from './build.js';
import { python } from './python.js';
import { installChromium } from './setup.js';
import { inRoot, isCoreTest, main, run, runSteps, runTests } from './shell.js';
import { tryFirefox } from './slow/firefox.js';

const STEPS = {
  async walks() {
    await installChromium();
    await runTests('tests/browser', (name) => !isCoreTest(name));
  },
  dxf: async () => run(await python('ezdxf'), ['scripts/slow/dxf_audit.py', inRoot('target/debug/nestling')]),
  highs: async () => run(await python('highspy'), ['scripts/slow/highs_check.py', inRoot('target/debug/nestling')]),
  firefox: tryFirefox,
  queue: () => runTests('tests/package/slow', (name) => name.startsWith('queue')),
  async install() {
    await installChromium();
    await runTests('tests/package/slow', (name) => name.startsWith('install'));
  },
};

await main(import.meta.url, () =>
  runSteps(STEPS, async () => {
    await build();
    // As `npm test` builds it, so that nothing is compiled again.
    await run('cargo', ['build', '--locked', '--all-targets']);
  }),
);
