// The service worker: a visit without a network, threads on a host that sets no headers, and updates.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { test } from 'node:test';

import { drop, visit } from '../../scripts/browser.js';
import { inRoot } from '../../scripts/shell.js';
import { SHORT, browser, button, checkedSolution, done, nest, sample, threadsOf } from './support.js';

const SHAPES = sample('shapes0.txt');
const FOLDER = '/school/nesting/';
const WORKER = 'service-worker.js';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

const BUILT = Object.fromEntries(
  readdirSync(inRoot('dist'), { recursive: true })
    .filter((name) => path.extname(name))
    .map((name) => [name.split(path.sep).join('/'), readFileSync(inRoot('dist', name))]),
);

/** The site as a later release would be: every script has another name, and the pages have a mark. */
function laterBuild() {
  const [list, ...code] = String(BUILT[WORKER]).split('\n');
  const build = JSON.parse(list.slice(list.indexOf('{'), -1));
  const hashes = Object.keys(build.files).flatMap((name) => /\.(\w{8})\.js$/.exec(name)?.[1] ?? []);
  const renamed = (text) => String(text).replace(RegExp(hashes.join('|'), 'g'), (hash) => [...hash].reverse().join(''));
  const files = Object.fromEntries(
    Object.entries(BUILT).map(([name, bytes]) => [
      renamed(name),
      /\.(js|html)$/.test(name) ? renamed(bytes).replace('<html ', '<html data-later ') : bytes,
    ]),
  );
  const later = { ...JSON.parse(renamed(JSON.stringify(build))), id: 'later' };
  for (const name of Object.keys(later.files))
    later.files[name] = `sha256-${createHash('sha256').update(files[name]).digest('base64')}`;
  return { ...files, [WORKER]: [`const BUILD = ${JSON.stringify(later)};`, ...code].join('\n') };
}

/** A host that sets no isolation headers and serves `files` from a folder. `delay` may hold an answer back. */
async function startHost() {
  const host = { files: BUILT, requests: [], delay: () => undefined };
  const server = createServer(async (request, response) => {
    const address = request.url.split('?')[0].replace(/\/$/, '/index.html');
    const name = address.startsWith(FOLDER) ? address.slice(FOLDER.length) : '';
    host.requests.push(name);
    await host.delay(name);
    const headers = { 'Content-Type': TYPES[path.extname(name)] ?? 'text/plain', 'Cache-Control': 'no-store' };
    response.writeHead(Object.hasOwn(host.files, name) ? 200 : 404, headers).end(host.files[name]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  return Object.assign(host, { url, close: () => server.close().closeAllConnections() });
}

function hostTest(title, body) {
  test(title, async () => {
    const [host, context] = [await startHost(), await browser.newContext()];
    const faults = [];
    context.setDefaultTimeout(120_000);
    context.on('weberror', (fault) => faults.push(fault.error().message));
    try {
      await body(await context.newPage(), host);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
      host.close();
    }
  });
}

/** Playwright's own waiting takes a promise for true. */
async function until(page, predicate, argument) {
  for (let tries = 0; !(await page.evaluate(predicate, argument)); tries++) {
    assert.ok(tries < 1200, `never true: ${predicate}`);
    await page.waitForTimeout(100);
  }
}

const isolation = (page) =>
  page.waitForFunction(() => crossOriginIsolated && performance.getEntriesByName('engine-ready')[0]);
const cacheNames = (page) => page.evaluate(() => caches.keys());
const isLater = (page) => page.evaluate(() => 'later' in document.documentElement.dataset);
const notice = (page, text) => page.getByRole('status').filter({ hasText: text });

/** Returns once the whole site is kept. */
async function firstVisit(page, host) {
  await page.goto(host.url + SHORT);
  await isolation(page);
  for (const name of ['index.html', 'classroom/index.html'])
    await until(page, async (name) => Boolean(await caches.match(name)), name);
}

async function openLesson(page, title) {
  await page.getByRole('link', { name: title }).click();
  await button(page, 'Step forward').click();
  assert.match(await page.locator('.position').innerText(), /^Step 1 of/);
}

function countLoads(page) {
  const loads = { count: 0 };
  page.on('domcontentloaded', () => loads.count++);
  return loads;
}

hostTest('a folder on a host without headers gets threads, after one reload', async (page, host) => {
  const loads = countLoads(page);
  await firstVisit(page, host);
  await nest(page, SHAPES);
  assert.ok((await threadsOf(page)) > 1);
  assert.equal(loads.count, 2);
});

hostTest('after one visit the page and the classroom work with the host gone', async (page, host) => {
  await firstVisit(page, host);
  host.close();
  await visit(page, host.url + SHORT);
  await nest(page, SHAPES);
  assert.ok((await threadsOf(page)) > 1);
  await checkedSolution(page, SHAPES);
  await page.goto(`${host.url}classroom`);
  await openLesson(page, 'Tabu search');
});

hostTest(
  'a file that is dropped before the worker is ready is kept, and the reload is only offered',
  async (page, host) => {
    const loads = countLoads(page);
    let release;
    const dropped = new Promise((resolve) => (release = resolve));
    host.delay = (name) => name === WORKER && dropped;
    await visit(page, host.url + SHORT);
    await drop(page, SHAPES);
    release();
    await notice(page, 'cores').waitFor();
    await done(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    assert.equal(await notice(page, 'update').count(), 0);
    assert.deepEqual([await threadsOf(page), loads.count], [1, 1]);
    await button(page, 'Reload').click();
    await isolation(page);
    await page.waitForSelector('main[data-state=done]');
    await checkedSolution(page, SHAPES);
  },
);

hostTest('a file that is dropped while the page reloads calls the reload off', async (page, host) => {
  const loads = countLoads(page);
  host.delay = (name) => name === 'index.html' && loads.count > 0 && new Promise(() => undefined);
  // Playwright runs nothing in a page that is on its way out, so the page drops the file itself.
  await page.addInitScript((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], 'shapes0.txt'));
    const dropFile = () =>
      document.querySelector('main').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    addEventListener('beforeunload', () => setTimeout(dropFile, 200), { once: true });
  }, String(SHAPES.bytes));
  await page.goto(host.url + SHORT, { waitUntil: 'commit' });
  await notice(page, 'cores').waitFor();
  await page.waitForSelector('main[data-state=done]');
  await checkedSolution(page, SHAPES);
  assert.equal(loads.count, 1);
});

hostTest('a worker that does not isolate the page causes no loop of reloads', async (page, host) => {
  const loads = countLoads(page);
  host.files = { ...BUILT, [WORKER]: '' };
  await page.goto(host.url + SHORT, { waitUntil: 'commit' });
  await page.waitForFunction(
    () => navigator.serviceWorker.controller && performance.getEntriesByName('engine-ready')[0],
  );
  await nest(page, SHAPES);
  assert.deepEqual([await threadsOf(page), loads.count], [1, 2]);
});

hostTest('where the worker is refused, the page nests on one thread', async (page, host) => {
  const loads = countLoads(page);
  host.files = Object.fromEntries(Object.entries(BUILT).filter(([name]) => name !== WORKER));
  await visit(page, host.url + SHORT);
  await nest(page, SHAPES);
  assert.deepEqual([await threadsOf(page), loads.count], [1, 1]);
});

hostTest(
  'an update is announced, an open tab keeps its own build, and the old cache goes with it',
  async (page, host) => {
    await firstVisit(page, host);
    const [oldCache] = await cacheNames(page);
    const oldTab = await page.context().newPage();
    await oldTab.goto(`${host.url}classroom/`);
    host.files = laterBuild();
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await notice(page, 'An update is ready').waitFor();
    assert.equal(await isLater(page), false);

    await Promise.all([page.waitForEvent('load'), button(page, 'Reload').click()]);
    assert.equal(await isLater(page), true);
    await isolation(page);
    await nest(page, SHAPES);
    // This lesson and its workers are now nowhere but in the old cache.
    await openLesson(oldTab, 'Holes first');
    assert.equal(await isLater(oldTab), false);

    await oldTab.close();
    await until(
      page,
      async () => !(await navigator.locks.query()).held.some(({ name }) => name.includes('/classroom.')),
    );
    await page.reload();
    await until(page, async (name) => !(await caches.has(name)), oldCache);
    assert.equal((await cacheNames(page)).length, 1);
  },
);

for (const [fault, spoil] of Object.entries({
  'a file is cut short': (files) => (files[Object.keys(files).find((name) => name.startsWith('tabu.'))] = ''),
  'a page is still the old one': (files) => (files['classroom/index.html'] = BUILT['classroom/index.html']),
})) {
  hostTest(`an update in which ${fault} is not taken`, async (page, host) => {
    await firstVisit(page, host);
    host.files = laterBuild();
    spoil(host.files);
    const outcome = await page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      const found = new Promise((resolve) => (registration.onupdatefound = () => resolve(registration.installing)));
      await registration.update();
      const worker = await found;
      if (worker.state === 'installing') await new Promise((resolve) => (worker.onstatechange = resolve));
      return worker.state;
    });
    assert.equal(outcome, 'redundant');
    await page.goto(`${host.url}classroom/`);
    assert.equal(await isLater(page), false);
    await openLesson(page, 'Tabu search');
  });
}

hostTest('the widget’s folder is left to the host', async (page, host) => {
  host.files = { ...BUILT, 'widget/shop.html': '<title>Shop</title>', 'widget/part.0123abcd.js': '' };
  await firstVisit(page, host);
  assert.deepEqual(
    host.requests.filter((name) => name.startsWith('widget/')),
    [],
  );
  const response = await page.goto(`${host.url}widget/shop.html`);
  assert.equal(response.fromServiceWorker(), false);
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
  const policy = await page.evaluate(async () =>
    (await fetch('part.0123abcd.js')).headers.get('Cross-Origin-Embedder-Policy'),
  );
  assert.equal(policy, null);
});
