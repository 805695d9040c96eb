// A worker runs out of memory: the call fails with a `Crash`, the process lives, and the next call works.

import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';

import { inRoot } from '../../scripts/shell.js';
import { TRAP, tagRequests, exhaustMemory } from '../browser/out-of-memory.js';
import { MARKER, ORDER, PATIENCE_MS, WORKSHOP, catalogue, scratchFolder } from './support.js';

const folder = scratchFolder();
const inCopy = (name) => path.join(folder, name);
cpSync(inRoot('lib'), folder, { recursive: true });
writeFileSync(inCopy('package.json'), '{ "type": "module" }');
writeFileSync(
  inCopy('node-worker.js'),
  `(${exhaustMemory})((await import('node:worker_threads')).parentPort);${readFileSync(inCopy('node-worker.js'))}`,
);
tagRequests(Worker);

const { Crash, check, nest, quoteOrder, read } = await import(pathToFileURL(inCopy('node.js')).href);
const file = { name: 'marker.txt', bytes: readFileSync(MARKER) };
const { job } = await read(file);
const { layouts } = await nest(job, { work: 5000 });

async function crashes(victim, call) {
  globalThis.outOfMemory = victim;
  const error = await call().catch((error) => error);
  globalThis.outOfMemory = undefined;
  assert.ok(error instanceof Crash, String(error));
  assert.match(error.message, TRAP);
}

test('in the reader', { timeout: PATIENCE_MS }, async () => {
  await crashes('reader', () => read(file));
  assert.deepEqual((await read(file)).job, job);
});

for (const victim of ['solver', 'helper']) {
  test(`in a ${victim}, whose best layout has been reported`, { timeout: PATIENCE_MS }, async () => {
    let best;
    await crashes(victim, () => nest(job, { seconds: 100_000, onImproved: (solution) => (best = solution) }));
    assert.deepEqual((await check(job, best)).faults, []);
    assert.deepEqual((await nest(job, { work: 5000 })).layouts, layouts);
  });
}

test('in a quote, which then has no price', { timeout: PATIENCE_MS }, async () => {
  await crashes('solver', () => quoteOrder(ORDER, WORKSHOP, catalogue(1e9)));
  assert.ok((await quoteOrder(ORDER, WORKSHOP, catalogue(5000))).total > 0);
});
