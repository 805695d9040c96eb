// Measures the method circles on the jobs of tests/fixtures/circles, and on any others that are named.
//
//   node scripts/bench/circles.js [--time SECONDS | --work UNITS] [--seed N] [--set KEY=VALUE]... [--no-build] [JOB...]

import { readdirSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

import { inRoot, main } from '../shell.js';
import { buildCommandLine, measureProcess } from './runners.js';

const FIXTURES = inRoot('tests', 'fixtures', 'circles');
const HEADINGS = ['Job', 'Length', 'Area bound', 'Bound', 'Gap', 'Nodes', 'Circles', 'Work', 'Seconds'];

const row = (cells) => console.log(`| ${cells.join(' | ')} |`);

await main(import.meta.url, async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      time: { type: 'string', default: '60' },
      work: { type: 'string' },
      seed: { type: 'string', default: '1' },
      set: { type: 'string', multiple: true, default: [] },
      'no-build': { type: 'boolean' },
    },
  });
  const program = await buildCommandLine(!values['no-build']);
  const nest = async (...args) => JSON.parse((await measureProcess(program, ['nest', ...args])).stdout);
  const budget = values.work ? ['--work', values.work] : ['--time', values.time];
  const settings = values.set.flatMap((setting) => ['--set', setting]);
  const files = positionals.length > 0 ? positionals : readdirSync(FIXTURES).map((name) => path.join(FIXTURES, name));

  row(HEADINGS);
  row(HEADINGS.map(() => '---'));
  for (const file of files) {
    const initial = await nest(file, '--work', '0');
    const solution = await nest(file, '--method', 'circles', '--seed', values.seed, ...budget, ...settings);
    row([
      path.basename(file, '.json'),
      ...[solution.layouts[0].length, initial.bound, solution.bound].map((length) => length?.toFixed(2)),
      `${(100 * solution.gap).toFixed(1)} %`,
      solution.nodes,
      solution.details.circles,
      solution.work,
      solution.seconds.toFixed(1),
    ]);
  }
});
