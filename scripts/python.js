// Python with the packages that a script needs, in a venv under target/.

import { existsSync } from 'node:fs';

import { installDebianPackages } from './setup.js';
import { attempt, inRoot, oneAtATime, output, run } from './shell.js';

const PYTHON = inRoot('target/venv/bin/python');

/** The path of a Python that can import the packages. */
export const python = oneAtATime(async (...packages) => {
  if (output(PYTHON, ['-c', `import ${packages.join(', ')}`]) !== undefined) return PYTHON;
  const create = ['-m', 'venv', inRoot('target/venv')];
  if (!existsSync(inRoot('target/venv/bin/pip')) && !(await attempt('python3', create))) {
    await installDebianPackages(['python3-venv'], 'This needs Python with its venv module.');
    await run('python3', create);
  }
  await run(PYTHON, ['-m', 'pip', 'install', '--quiet', ...packages]);
  return PYTHON;
});
