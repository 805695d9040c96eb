// `npm run test:slow`: the checks that need other people's programs. Name steps after `--` to run only those.

import { build } from './build.js';
import { python } from './python.js';
import { installChromium } from './setup.js';
import { inRoot, main, run, runSteps, runTests } from './shell.js';
import { tryFirefox } from './slow/firefox.js';

const STEPS = {
  dxf: async () => run(await python('ezdxf'), ['scripts/slow/dxf_audit.py', inRoot('target/debug/nestling')]),
  highs: async () => run(await python('highspy'), ['scripts/slow/highs_check.py', inRoot('target/debug/nestling')]),
  firefox: tryFirefox,
  queue: () => runTests('tests/package/slow', 'queue.test.js'),
  async install() {
    await installChromium();
    await runTests('tests/package/slow', 'install.test.js');
  },
};

await main(import.meta.url, () =>
  runSteps(STEPS, async () => {
    await build();
    // As `npm test` builds it, so that nothing is compiled again.
    await run('cargo', ['build', '--locked', '--all-targets']);
  }),
);
