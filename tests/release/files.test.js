// What the release's command line and package write for each of its drawings and jobs opens whole today.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

import { verify } from 'nestling';

import { RELEASE, RELEASE_BINARY } from '../../scripts/release.js';
import { NESTLING_BINARY } from '../../scripts/shell.js';
import { catalogue, nestling, scratchFolder, succeed } from '../package/support.js';

const release = await import(pathToFileURL(path.join(RELEASE, 'lib/node.js')));
const scratch = scratchFolder();

const filesIn = (folder, pattern) =>
  readdirSync(path.join(RELEASE, folder))
    .filter((name) => pattern.test(name) && !/^(refuse-|expected)/.test(name))
    .map((name) => path.join(RELEASE, folder, name));
const DRAWINGS = filesIn('tests/fixtures/drawings', /\.(svg|dxf)$/);
const JOBS = [...filesIn('tests/fixtures/cases', /\.json$/), ...filesIn('www/samples', /\.(json|txt)$/)];

/** Later releases may add fields, but lose and change none. */
function assertHolds(now, then, place) {
  if (typeof then !== 'object' || then === null) return assert.equal(now, then, place);
  if (Array.isArray(then)) assert.equal(now.length, then.length, place);
  for (const key of Object.keys(then)) assertHolds(now[key], then[key], `${place}.${key}`);
}

for (const file of [...DRAWINGS, ...JOBS]) {
  const name = path.basename(file);
  test(`the job, the solution and the remnant of ${name}`, () => {
    const [job, solution, remnant] = ['job', 'nest', 'left'].map((kind) => path.join(scratch, `${name}.${kind}.json`));
    const flags = DRAWINGS.includes(file) ? ['--sheet=3000x2000', '--gap=2'] : [];
    succeed(RELEASE_BINARY, ['convert', file, ...flags, '--out', job]);
    const { status } = spawnSync(RELEASE_BINARY, ['nest', job, '--work=5000', '--out', solution, '--remnant', remnant]);
    assert.ok([0, 3].includes(status));
    const stored = (file) => JSON.parse(readFileSync(file));
    assertHolds(nestling('convert', job), stored(job), 'job');
    succeed(NESTLING_BINARY, ['check', job, solution]);
    const drawn = spawnSync(NESTLING_BINARY, ['export', job, solution, '--format=svg'], { encoding: 'utf8' });
    assert.match(drawn.stdout, /<svg/, drawn.stderr);
    // A user may have kept the drawing and its nest, and no job.
    succeed(NESTLING_BINARY, ['check', file, solution, ...flags]);
    if (existsSync(remnant) && stored(remnant).stock?.length > 0)
      assertHolds(nestling('convert', DRAWINGS[0], '--stock', remnant).stock, stored(remnant).stock, 'remnant');
  });
}

for (const file of DRAWINGS) {
  const drawing = { name: path.basename(file), bytes: readFileSync(file) };
  test(`an order of ${drawing.name} keeps its price`, async () => {
    const list = catalogue(2000, { length: 3000, width: 2000 });
    const order = { version: 1, material: 'ply', files: [{ name: drawing.name }] };
    const quote = await release.quoteOrder(order, [drawing], list);
    const verdict = await verify({ ...order, quote }, [drawing], list);
    assert.deepEqual([verdict.faults, verdict.quote.total], [[], quote.total]);
  });
}
