// Tries the built site in Firefox: threads on a host without headers, a nest, every lesson, and all of it offline.

import assert from 'node:assert/strict';

import { serve } from '../serve.js';
import { installFirefox } from '../setup.js';
import { inRoot, main } from '../shell.js';

/** Only so that a hang ends. */
const PATIENCE_MS = 180_000;

async function nestOnPage(page, url) {
  await page.goto(`${url}?work=20000`, { waitUntil: 'commit' });
  await page.waitForFunction(() => crossOriginIsolated && performance.getEntriesByName('engine-ready').length > 0);
  await page.locator('input[type=file]').setInputFiles(inRoot('www/samples/shapes0.txt'));
  await page.waitForSelector('main[data-state=done]');
  const threads = Number(await page.getAttribute('main', 'data-threads'));
  assert.ok(threads > 1, `The page nested on ${threads} thread.`);
  console.log(`The page nested a file on ${threads} threads.`);
}

async function openLessons(page, url) {
  await page.goto(`${url}classroom/`);
  const lessons = await page.locator('.chapters a').evaluateAll((links) => links.map(({ hash }) => hash.slice(1)));
  assert.ok(lessons.length > 0, 'The classroom lists no lessons.');
  const query = { glass: 'turn=solver&pieces=4', 'no-fit': 'at=45,30', race: 'run=1&budget=1s' };
  for (const lesson of lessons) {
    await page.evaluate((fragment) => void (location.hash = fragment), `${lesson}?${query[lesson] ?? 'step=3'}`);
    await page.waitForSelector(`main[data-state=ready] [data-lesson=${lesson}]`);
    assert.equal(
      await page
        .locator('.messages')
        .textContent()
        .then((text) => text.trim()),
      '',
      lesson,
    );
    assert.ok((await page.locator('.figure .part').count()) > 0, `${lesson} draws no part.`);
    console.log(`${lesson}: ${await page.locator('.sentence').textContent()}`);
  }
}

export async function tryFirefox() {
  const { firefox } = await import('playwright-core');
  // This channel speaks WebDriver BiDi, which the Firefox that people use understands.
  const browser = await firefox.launch({ channel: 'moz-firefox', executablePath: await installFirefox() });
  const server = await serve({ isolated: false });
  try {
    console.log(`Firefox ${browser.version()}`);
    const page = await browser.newPage();
    const faults = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => faults.push(error.message));
    await nestOnPage(page, server.url);
    const isKept = () => page.evaluate(async () => Boolean(await caches.match('classroom/index.html')));
    for (const end = Date.now() + PATIENCE_MS; !(await isKept()); await page.waitForTimeout(100))
      assert.ok(Date.now() < end, 'The site was never kept for offline use.');
    server.close();
    console.log('The server is closed.');
    await openLessons(page, server.url);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
    server.close();
  }
}

await main(import.meta.url, tryFirefox);
