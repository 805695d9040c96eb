// `node scripts/bench/memory.js [SCENARIO...]`, after `npm run build`: a tab's memory after a warm-up, and 200 runs later.

import { readFileSync } from 'node:fs';

import { beforeWorkers, drop, dropOn, launch, settled, visit } from '../browser.js';
import { serve } from '../serve.js';
import { ScriptError, inRoot, main } from '../shell.js';
import { CATALOGUE, hostWidget } from '../widget/host.js';

/** Undo keeps the last 100 layouts, so the warm-up fills it. */
const [WARM_UP_RUNS, RUNS] = [100, 200];
const WORK = 5000;
/** Chromium gives a busy worker two seconds before it ends it. */
const WORKER_EXIT_MS = 3000;

const sample = (name) => ({ name, bytes: readFileSync(inRoot('www/samples', name)) });
const SAMPLES = ['shapes0.txt', 'brackets.json', 'shirts.json', 'workshop-order.dxf'].map(sample);

/** Not by Playwright's mouse, whose handles would keep the elements alive. */
const pressRunButton = (page) =>
  page.evaluate(() => document.querySelector('nest-summary').shadowRoot.querySelector('button').click());
const until = async (page, test) => (await page.waitForFunction(test)).dispose();

async function done(page) {
  if ((await settled(page)) !== 'done') throw new ScriptError(await page.getByRole('alert').innerText());
}

async function nestNext(page, run) {
  await drop(page, SAMPLES[run % SAMPLES.length]);
  await done(page);
}

async function resumeAndStop(page, run) {
  await (run === 0 ? drop(page, SAMPLES[0]) : pressRunButton(page));
  await until(page, () => {
    const summary = document.querySelector('nest-summary')?.shadowRoot;
    return summary?.querySelector('progress')?.value > 0 && summary.querySelector('.curve') !== null;
  });
  await pressRunButton(page);
  await done(page);
}

async function openLesson(page, run) {
  const lessons = ['one-pass', 'slices', 'glass?pieces=4', 'race?job=small&methods=one-pass&budget=1m&run=1'];
  await page.evaluate(
    (fragment) =>
      new Promise((resolve) => {
        addEventListener('hashchange', () => setTimeout(resolve), { once: true });
        location.hash = fragment;
      }),
    lessons[run % lessons.length],
  );
  await until(page, () => document.querySelector('main').dataset.state === 'ready');
}

async function priceAgain(page) {
  await page.evaluate(() => document.querySelector('form').reset());
  // Not by `setInputFiles`, which holds on to each input and all around it.
  await dropOn(page, 'nestling-quote .frame', [SAMPLES[3]]);
  await until(page, () => document.querySelector('nestling-quote').state === 'priced');
}

function hostWithSmallBudget() {
  const catalogue = JSON.parse(CATALOGUE);
  catalogue.rates.work = WORK;
  return hostWidget({ files: { 'catalogue.json': JSON.stringify(catalogue) } });
}

const pageScenario = (isolated, query, run) => ({
  host: () => serve({ isolated }),
  open: (page, url) => visit(page, url + query),
  run,
});

const SCENARIOS = {
  files: pageScenario(true, `?work=${WORK}`, nestNext),
  'files-one-thread': pageScenario(false, `?work=${WORK}`, nestNext),
  stops: pageScenario(true, '?time=1000', resumeAndStop),
  classroom: { host: serve, open: (page, url) => page.goto(`${url}classroom/`), run: openLesson },
  widget: { host: hostWithSmallBudget, open: (page, url) => page.goto(url), run: priceAgain },
};

/** Runs in each worker, before its own script: adds the size of its wasm memory to each message. A pool shares one. */
function reportWasmMemory() {
  const [{ instantiate }, post] = [WebAssembly, postMessage];
  let memory;
  WebAssembly.instantiate = async (...args) => {
    const instance = await instantiate(...args);
    ({ memory } = instance.exports);
    return instance;
  };
  addEventListener('message', ({ data }) => (globalThis.isPoolThread ||= data.args?.[2] instanceof WebAssembly.Memory));
  globalThis.postMessage = (message) =>
    post({ ...message, wasmBytes: globalThis.isPoolThread ? 0 : memory?.buffer.byteLength });
}

/** Runs in the page: keeps the latest of those sizes for each worker that has not been ended. */
function recordWasmMemory() {
  const sizes = (globalThis.wasmSizes = new Map());
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', ({ data }) => sizes.set(this, data.wasmBytes ?? 0));
    }
    terminate() {
      sizes.delete(this);
      super.terminate();
    }
  };
}

async function measure(page, session) {
  await page.waitForTimeout(WORKER_EXIT_MS);
  for (let round = 0; round < 3; round++) await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
  const wasm = await page.evaluate(() => [...globalThis.wasmSizes.values()].reduce((sum, size) => sum + size, 0));
  const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(2);
  return [megabytes(usedSize), megabytes(wasm), page.workers().length, nodes, jsEventListeners];
}

async function row(browser, name) {
  const { host, open, run } = SCENARIOS[name];
  const [server, page] = [await host(), await browser.newPage({ serviceWorkers: 'block' })];
  try {
    page.setDefaultTimeout(120_000);
    await page.addInitScript(recordWasmMemory);
    await beforeWorkers(page, reportWasmMemory);
    await open(page, server.url);
    const session = await page.context().newCDPSession(page);
    const readings = [];
    for (let count = 1; count <= WARM_UP_RUNS + RUNS; count++) {
      await run(page, count - 1);
      if (count === WARM_UP_RUNS || count === WARM_UP_RUNS + RUNS) readings.push(await measure(page, session));
    }
    return `| ${[name, ...readings[0].map((before, index) => `${before} → ${readings[1][index]}`)].join(' | ')} |`;
  } finally {
    await page.close();
    server.close();
  }
}

await main(import.meta.url, async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENARIOS);
  const unknown = names.find((name) => !Object.hasOwn(SCENARIOS, name));
  if (unknown)
    throw new ScriptError(
      `There is no scenario "${unknown}". The scenarios are: ${Object.keys(SCENARIOS).join(', ')}.`,
    );
  const browser = await launch();
  try {
    console.log(`After ${WARM_UP_RUNS} runs → after ${RUNS} more, with the garbage collected.\n`);
    console.log("| Scenario | Page's JS heap, MB | Wasm memory, MB | Workers | DOM nodes | Listeners |");
    console.log('| --- | ---: | ---: | ---: | ---: | ---: |');
    for (const name of names) console.log(await row(browser, name));
  } finally {
    await browser.close();
  }
});
