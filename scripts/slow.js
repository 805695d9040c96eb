// `npm run test:slow`: the checks that need other people's programs.

import { build } from './build.js';
import { python } from './python.js';
import { inRoot, main, run } from './shell.js';
import { tryFirefox } from './slow/firefox.js';

await main(import.meta.url, async () => {
  await run('cargo', ['build', '--locked']);
  await run(await python('ezdxf'), ['scripts/slow/dxf_audit.py', inRoot('target/debug/nestling')]);
  await build();
  await tryFirefox();
});
