// Nesting in Chromium: both builds, stopping, and threads that do not start.

import assert from 'node:assert/strict';

import { beforeWorkers, drop, searching } from '../../scripts/browser.js';
import {
  ENDLESS,
  STOP_MS,
  button,
  checkedSolution,
  done,
  firstLayout,
  holdClock,
  jobFile,
  nest,
  nestling,
  pageTest,
  placementsOf,
  sample,
  threadsOf,
} from './support.js';

const SHAPES = sample('shapes0.txt');

/** Arcs and free angles bring in the sines and powers that could differ between targets. */
const CURVES = jobFile({
  gap: 2,
  margin: 3,
  stock: [{ id: 'sheet', length: 260, width: 170 }],
  parts: [
    {
      id: 'crescent',
      quantity: 7,
      rotations: 'free',
      outline: [
        [0, 0, 0.9],
        [110, 0, -0.3],
      ],
    },
    {
      id: 'ring',
      quantity: 2,
      rotations: 'free',
      outline: [
        [0, 0, 1],
        [90, 0, 1],
      ],
      holes: [
        [
          [12, 0, 1],
          [78, 0, 1],
        ],
      ],
    },
    {
      id: 'wedge',
      quantity: 9,
      rotations: 'free',
      mirror: true,
      outline: [
        [0, 0],
        [52, 0, 0.2],
        [20, 35],
      ],
    },
  ],
});

for (const build of ['threaded', 'plain']) {
  pageTest(
    `${build}: a dropped NESTLIB file is nested, and its download passes the checker`,
    { build, query: '?time=1' },
    async (page) => {
      assert.equal(await page.evaluate(() => crossOriginIsolated), build === 'threaded');
      assert.equal(await page.getAttribute('main', 'data-state'), 'empty');
      await nest(page, SHAPES);
      assert.equal((await threadsOf(page)) > 1, build === 'threaded');
      assert.equal(placementsOf(await checkedSolution(page, SHAPES)).length, 43);
    },
  );

  for (const [kind, job] of Object.entries({ 'a roll': SHAPES, 'sheets with arcs and free rotation': CURVES })) {
    pageTest(
      `${build}: a work budget gives the native layouts on ${kind}`,
      { build, query: '?work=60000&seed=7' },
      async (page) => {
        await nest(page, job);
        const native = JSON.parse(nestling('nest', job, '--work', '60000', '--seed', '7', '--threads', '3'));
        assert.deepEqual((await checkedSolution(page, job)).layouts, native.layouts);
      },
    );
  }

  pageTest(
    `${build}: stop keeps the best layout, going on never loses it, and no worker is left over`,
    { build, query: ENDLESS },
    async (page) => {
      const workers = page.workers().length;
      await drop(page, SHAPES);
      await firstLayout(page);
      let best = Infinity;
      for (let round = 0; round < 3; round++) {
        await button(page, 'Stop').click();
        await done(page);
        const { length } = (await checkedSolution(page, SHAPES)).layouts[0];
        assert.ok(length <= best, `${length} after ${best}`);
        best = length;
        await button(page, 'Go on').click();
        await searching(page);
      }
      while (page.workers().length > workers)
        await Promise.race(page.workers().map((worker) => worker.waitForEvent('close')));
    },
  );
}

function neverHearStop() {
  Atomics.load = () => 0;
}

pageTest(
  'a search that takes no notice of Stop is ended in time, and its best layout kept',
  { query: ENDLESS, prepare: (page) => beforeWorkers(page, neverHearStop) },
  async (page) => {
    await page.clock.install();
    await drop(page, SHAPES);
    await firstLayout(page);
    await holdClock(page);
    await button(page, 'Stop').click();
    await page.clock.runFor(STOP_MS);
    await done(page);
    await page.clock.resume();
    await checkedSolution(page, SHAPES);
  },
);

function neverJoinPool() {
  self.addEventListener(
    'message',
    (event) => event.data.args[2] instanceof WebAssembly.Memory && event.stopImmediatePropagation(),
  );
}

pageTest(
  'a pool that hangs at its start gives way to the plain build',
  { prepare: (page) => beforeWorkers(page, neverJoinPool) },
  async (page) => {
    await nest(page, SHAPES);
    assert.equal(await threadsOf(page), 1);
    await checkedSolution(page, SHAPES);
  },
);
