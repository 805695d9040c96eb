// npm's `prepare`: builds what the package ships, before it is packed, published or installed from a git URL.

import { existsSync } from 'node:fs';
import path from 'node:path';

import { compileAndBundle } from './build.js';
import { installNodePackages } from './setup.js';
import { ROOT, inRoot, main } from './shell.js';

/** npm also runs this after a plain install in a checkout. It does so in its own clone too, and then once more. */
function isInstallInCheckout({ npm_command: command, INIT_CWD: folder }) {
  const isInside = folder !== undefined && path.join(folder, path.sep).startsWith(ROOT);
  return isInside && existsSync(inRoot('.git')) && !['pack', 'publish', 'run', 'run-script'].includes(command);
}

await main(import.meta.url, async () => {
  if (isInstallInCheckout(process.env)) return;
  // In its own clone npm has just installed them.
  if (!existsSync(inRoot('node_modules/webpack'))) await installNodePackages();
  await compileAndBundle();
});
