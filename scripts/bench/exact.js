// Measures the exact methods beside HiGHS.

import path from 'node:path';

import { python } from '../python.js';
import { ScriptError, inTarget, main, run } from '../shell.js';

const USAGE = `Usage: node scripts/bench/exact.js JOBS SECONDS [slices] [dots] [glass] [holes]
JOBS holds the folders exact and classic. SECONDS is the limit of each run.`;

await main(import.meta.url, async () => {
  const [jobs, seconds, ...tables] = process.argv.slice(2);
  if (!(Number(seconds) > 0)) throw new ScriptError(USAGE);
  await run('cargo', ['build', '--release', '--locked']);
  const args = [inTarget('release/nestling'), path.resolve(jobs), seconds, ...tables];
  await run(await python('highspy'), ['scripts/bench/exact.py', ...args]);
});
