// The package, installed from the archive that `npm pack` makes.

import { readdirSync } from 'node:fs';
import path from 'node:path';

import { succeed } from '../support.js';
import { describeInstalled, env, scratch, timeout } from './installed.js';

describeInstalled('installed from npm pack', () => {
  succeed('npm', ['pack', '--pack-destination', scratch], { env, timeout });
  const archive = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return { address: path.join(scratch, archive) };
});
