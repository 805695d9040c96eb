// The methods by name: chosen on the page, equal to the command line, heard step by step, and stopped.

import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';

import webpack from 'webpack';

import { download, drop, settled } from '../../scripts/browser.js';
import { serve } from '../../scripts/serve.js';
import { site } from '../../webpack.config.js';
import {
  ENDLESS,
  PATIENCE_MS,
  STOP_MS,
  browser,
  button,
  checkedSolution,
  choose,
  done,
  downloadFromMenu,
  figure,
  fill,
  holdClock,
  jobFile,
  nest,
  nestling,
  openAdvanced,
  pageTest,
  rectangle,
  reload,
  sample,
  scratch,
  textbox,
} from './support.js';

const SHAPES = sample('shapes0.txt');
const WORK = 60000;

const FRAMES = jobFile({
  gap: 1,
  margin: 2,
  stock: [{ id: 'sheet', length: 120, width: 80 }],
  parts: [
    {
      id: 'ring',
      quantity: 3,
      outline: [
        [0, 0, 1],
        [60, 0, 1],
      ],
      holes: [
        [
          [8, 0, 1],
          [52, 0, 1],
        ],
      ],
    },
    { id: 'tile', quantity: 9, rotations: [0, 30, 90], outline: rectangle(24, 15) },
  ],
});

const native = (job, ...flags) => JSON.parse(nestling('nest', job, '--work', String(WORK), '--threads', '3', ...flags));

for (const method of ['one-pass', 'tabu', 'hole-first']) {
  for (const [build, job] of Object.entries({ threaded: SHAPES, plain: FRAMES })) {
    pageTest(
      `${build}: ${method} gives the native layouts from a work budget`,
      { build, query: `?work=${WORK}&method=${method}` },
      async (page) => {
        await nest(page, job);
        const solution = await checkedSolution(page, job);
        assert.deepEqual([solution.method, solution.unplaced], [method, []]);
        assert.deepEqual(solution.layouts, native(job, '--method', method).layouts);
      },
    );
  }
}

pageTest('a method and its setting are chosen, and outlast a reload', { query: `?work=${WORK}` }, async (page) => {
  await nest(page, SHAPES);
  await openAdvanced(page);
  await page.getByLabel('Method').selectOption('hole-first');
  await page.getByLabel('Rule', { exact: true }).selectOption('mu');
  await done(page);
  await reload(page);
  const { layouts } = native(SHAPES, '--method', 'hole-first', '--set', 'rule=mu');
  assert.deepEqual((await checkedSolution(page, SHAPES)).layouts, layouts);
  assert.equal(await page.getByLabel('Method').inputValue(), 'hole-first');
  assert.equal(await page.getByLabel('Rule', { exact: true }).inputValue(), 'mu');
});

pageTest('a refusal names a method that can', { query: '?work=20000&method=one-pass&set=fit=3' }, async (page) => {
  await drop(page, sample('leather.json'));
  assert.equal(await settled(page), 'error');
  assert.match(await page.getByRole('alert').innerText(), /one-pass cannot take.*auto/);
  assert.equal(await page.locator('select[aria-label=Fit]').inputValue(), '3');
  await openAdvanced(page);
  await page.getByLabel('Method').selectOption('auto');
  await done(page);
});

pageTest('an unknown method in the address is reported', { query: '?work=20000&method=magic' }, async (page) => {
  await nest(page, SHAPES);
  assert.match(await page.getByRole('status').innerText(), /method=magic.*ignored.*auto, /);
});

/** The engine alone, as `nestling.Engine`, for what the page does not ask of it. */
async function bundleEngine() {
  const folder = path.join(scratch, 'engine');
  const configuration = site();
  const result = await promisify(webpack)({
    ...configuration,
    entry: { app: './tests/browser/engine-entry.js' },
    cache: false,
    output: { ...configuration.output, path: folder, library: 'nestling' },
    optimization: { minimize: false },
  });
  assert.ok(!result.hasErrors(), result.toString('errors-only'));
  return folder;
}

let bundle;

/** The page has an `engine`, and `readJob` for the text of a file. */
function engineTest(title, { build = 'threaded' }, body) {
  test(title, { timeout: 3 * PATIENCE_MS }, async (context) => {
    const server = await serve({ folder: await (bundle ??= bundleEngine()), isolated: build === 'threaded' });
    const page = await browser.newPage({ serviceWorkers: 'block' });
    context.after(() => page.close().then(server.close));
    await page.goto(server.url);
    await page.evaluate(() => {
      const engine = (window.engine = new window.nestling.Engine(window.nestling.sitePlatform));
      window.readJob = async (text) =>
        (await engine.read([{ name: 'job', bytes: new TextEncoder().encode(text) }])).job;
      return engine.warmUp();
    });
    await body(page);
  });
}

engineTest('a listener hears the steps that it asks for, and the layouts stay the same', {}, async (page) => {
  for (const method of ['one-pass', 'tabu', 'hole-first']) {
    const { steps, heard, silent } = await page.evaluate(
      async ({ text, options }) => {
        const [{ engine }, job] = [window, await window.readJob(text)];
        const steps = [];
        const heard = await engine.nest(job, { ...options, mostSteps: 5, onStep: (step) => steps.push(step) });
        return { steps, heard, silent: await engine.nest(job, options) };
      },
      { text: FRAMES.bytes, options: { method, work: WORK } },
    );
    assert.equal(steps.length, 5, method);
    assert.deepEqual(heard.solution.layouts, silent.solution.layouts, method);
    const { text, stock, candidates, chosen } = steps.find((step) => step.chosen !== undefined);
    assert.deepEqual([text.length > 0, stock, typeof candidates[chosen].score], [true, 'sheet', 'number'], method);
    assert.match(candidates[chosen].placement.part, /^(ring|tile)$/);
  }
});

const proofOf = (page) => page.locator('.proof').innerText();
const TRIANGLES = jobFile({
  stock: [{ id: 'roll', width: 4 }],
  parts: [
    {
      id: 'wedge',
      quantity: 2,
      outline: [
        [0, 0],
        [3, 0],
        [0, 3],
      ],
    },
  ],
});

pageTest(
  'an exact method says what it has proven, and gives its LP file',
  { query: '?time=60&method=slice-mip' },
  async (page) => {
    await nest(page, TRIANGLES);
    assert.match(await figure(page, 'Length'), /^5 mm\s+optimal$/);
    assert.match(
      await proofOf(page),
      /^Proven optimal\s+Incumbent\s+5 mm\s+Bound\s+(5|4\.999\d) mm\s+Gap\s+0\.0[01] %\s+Nodes\s+\d/,
    );
    await openAdvanced(page);
    assert.match(await download(page, 'Download LP file'), /^minimize$[^]*^end$/im);

    await choose(page, 'Method', 'dotted-board');
    await fill(page, { Step: '2' });
    assert.match(await figure(page, 'Length'), /optimal on its grid$/);
    assert.match(await proofOf(page), /^Proven optimal on its grid[^]*Bound on the grid/);
    await choose(page, 'Method', 'one-pass');
    assert.ok((await page.locator('.proof').isHidden()) && (await button(page, 'Download LP file').isHidden()));
  },
);

/** Ten different hooks, which are far too many to prove. */
const HOOKS = jobFile({
  stock: [{ id: 'roll', width: 47 }],
  parts: Array.from({ length: 10 }, (_, index) => {
    const [length, width] = [11 + index, 22 - ((3 * index) % 10)];
    const corners = [0, 0, length, 1, length, 5, 4, 4, 5, width, 0, width - 1];
    return { id: `hook ${index}`, outline: corners.flatMap((x, at) => (at % 2 ? [] : [[x, corners[at + 1]]])) };
  }),
});

pageTest(
  'a proof is followed live, and claims nothing when stopped',
  { query: `${ENDLESS}&method=slice-mip` },
  async (page) => {
    await drop(page, HOOKS);
    const live = /Searching for a proof\s+Incumbent\s*[\d.]+ mm\s+Bound\s*[\d.]+ mm\s+Gap\s*[\d.]+ %\s+Nodes\s*\d/;
    await page.locator('.proof', { hasText: live }).waitFor();
    await button(page, 'Stop').click();
    await done(page);
    assert.doesNotMatch(await figure(page, 'Length'), /optimal/);
    assert.equal((await checkedSolution(page, HOOKS)).optimal, false);
  },
);

/** An arch with room under it for the small parts. */
const ARCH = jobFile({
  stock: [{ id: 'roll', width: 7 }],
  parts: [
    {
      id: 'arch',
      outline: [0, 0, 2, 0, 2, 4, 5, 4, 5, 0, 7, 0, 7, 6, 0, 6].flatMap((x, at, all) =>
        at % 2 ? [] : [[x, all[at + 1]]],
      ),
    },
    { id: 'wedge', quantity: 3, outline: rectangle(3, 3).slice(1) },
    { id: 'tile', outline: rectangle(2, 2) },
  ],
});

/** Without `warm`, the layout is the method's own and not that of `auto`. */
for (const method of ['dotted-board', 'slice-mip', 'containment', 'circles']) {
  for (const build of ['threaded', 'plain']) {
    pageTest(
      `${build}: ${method} gives the native layout, bound and nodes from a work budget`,
      { build, query: `?work=${WORK}&method=${method}&set=warm=false` },
      async (page) => {
        const findings = (solution) => ({ ...solution, seconds: 0, first_seconds: 0 });
        await nest(page, ARCH);
        const solution = await checkedSolution(page, ARCH);
        assert.deepEqual([solution.method, solution.unplaced], [method, []]);
        assert.deepEqual(findings(solution), findings(native(ARCH, '--method', method, '--set', 'warm=false')));
      },
    );
  }
}

/** Runs in the page. It is stopped from its first layout, while the worker is still at it. */
async function stopAtFirstLayout({ text, method }) {
  const [{ engine }, job, stop] = [window, await window.readJob(text), new AbortController()];
  const start = method === 'tighten' ? (await engine.nest(job, { work: 1 })).solution : undefined;
  window.outcome = engine
    .nest(job, { method, start, seconds: 100_000, signal: stop.signal, onImproved: () => stop.abort() })
    .then(async ({ solution, crash }) => ({ crash, faults: (await engine.check(job, solution)).faults }));
  await Promise.race([window.outcome, new Promise((resolve) => stop.signal.addEventListener('abort', resolve))]);
}

for (const build of ['threaded', 'plain']) {
  engineTest(`${build}: every method answers a stop in time, with a valid layout`, { build }, async (page) => {
    const methods = await page.evaluate(() => window.engine.methods());
    await page.clock.install();
    await holdClock(page);
    for (const method of new Set([...methods.map(({ name }) => name), 'tighten'])) {
      await page.evaluate(stopAtFirstLayout, { text: HOOKS.bytes, method });
      await page.clock.runFor(STOP_MS);
      assert.deepEqual(await page.evaluate(() => window.outcome), { crash: undefined, faults: [] }, method);
    }
  });
}

engineTest('a run that waits its turn is stopped without waiting, and the others keep theirs', {}, async (page) => {
  const ends = await page.evaluate(async (text) => {
    const [{ engine }, job, ends] = [window, await window.readJob(text), []];
    const [first, second] = [new AbortController(), new AbortController()];
    const run = (name, options) =>
      engine.nest(job, options).then(({ solution, crash }) => ends.push([name, Boolean(solution), Boolean(crash)]));
    await Promise.all([
      run('first', { seconds: 100_000, signal: first.signal, onImproved: () => second.abort() }),
      run('second', { seconds: 100_000, signal: second.signal }).then(() => first.abort()),
      run('third', { work: 1000 }),
    ]);
    return ends;
  }, HOOKS.bytes);
  assert.deepEqual(ends, [
    ['second', false, false],
    ['first', true, false],
    ['third', true, false],
  ]);
});

pageTest('a pane is shattered into the pieces asked for', {}, async (page) => {
  await button(page, 'Start with rectangles and circles').click();
  await openAdvanced(page);
  await textbox(page, 'Seed').fill('5');
  await fill(page, { Pieces: '14' });
  const { job } = JSON.parse(await downloadFromMenu(page, 'Job', 'Save project')).source;
  assert.deepEqual([job.name, job.parts.length], ['glass-14-5', 14]);
  await checkedSolution(page, jobFile(job));
});
