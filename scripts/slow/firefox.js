// Tries the built site in Firefox: threads on a host without headers, a nest, and every lesson offline.
//
// Playwright needs a Firefox of its own making. Puppeteer drives the one that people use, over WebDriver BiDi.

import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

import { serve } from '../serve.js';
import { installFirefox } from '../setup.js';
import { inRoot, main } from '../shell.js';

/** Only so that a hang ends. */
const TIMEOUT_MS = 180_000;

/** A link's fields that make each lesson show something. */
const FIELDS = { glass: 'turn=solver&pieces=4', 'no-fit': 'at=45,30', race: 'run=1&budget=1s' };

/** Asks again if the page reloads under the question. */
async function until(page, predicate, argument) {
  const end = Date.now() + TIMEOUT_MS;
  while (!(await page.evaluate(predicate, argument).catch(() => false))) {
    assert.ok(Date.now() < end, `In Firefox this never held: ${predicate} ${argument ?? ''}`);
    await sleep(200);
  }
}

const shown = (page, selector) => until(page, (selector) => document.querySelector(selector) !== null, selector);
const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent.trim());

async function nestOnPage(page, url) {
  await page.evaluate((address) => location.assign(address), `${url}?work=20000`);
  await until(page, () => crossOriginIsolated && performance.getEntriesByName('engine-ready').length > 0);
  await (await page.$('input[type=file]')).uploadFile(inRoot('www/samples/shapes0.txt'));
  await shown(page, 'main[data-state=done]');
  const threads = await page.$eval('main', ({ dataset }) => Number(dataset.threads));
  assert.ok(threads > 1, `The page nested on ${threads} thread.`);
  console.log(`The page nested a file on ${threads} threads.`);
}

async function openLessons(page, url) {
  await page.goto(`${url}classroom/`);
  const lessons = await page.$$eval('.chapters a', (links) => links.map(({ hash }) => hash.slice(1)));
  assert.ok(lessons.length > 0, 'The classroom lists no lessons.');
  for (const lesson of lessons) {
    await page.evaluate((fragment) => void (location.hash = fragment), `${lesson}?${FIELDS[lesson] ?? 'step=3'}`);
    await shown(page, `main[data-state=ready] [data-lesson=${lesson}]`);
    assert.equal(await textOf(page, '.messages'), '');
    assert.ok(await page.$('.figure .part'), `${lesson} draws no part.`);
    console.log(`${lesson}: ${await textOf(page, '.sentence')}`);
  }
}

export async function tryFirefox() {
  const { launch } = await import('puppeteer-core');
  const executablePath = await installFirefox();
  const server = await serve({ isolated: false });
  let browser;
  try {
    browser = await launch({ browser: 'firefox', executablePath, timeout: TIMEOUT_MS });
    console.log(await browser.version());
    const page = await browser.newPage();
    const faults = [];
    page.setDefaultTimeout(TIMEOUT_MS);
    page.on('pageerror', (error) => faults.push(error.message));
    await nestOnPage(page, server.url);
    await until(page, async () => Boolean(await caches.match('classroom/index.html')));
    server.close();
    console.log('The server is closed.');
    await openLessons(page, server.url);
    assert.deepEqual(faults, []);
  } finally {
    await browser?.close();
    server.close();
  }
}

await main(import.meta.url, tryFirefox);
