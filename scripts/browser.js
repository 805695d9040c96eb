// Drives the built page in Chromium, for the tests, the benchmark and the screenshot.

import { readFile } from 'node:fs/promises';

import { installChromium } from './setup.js';

export async function launch() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: await installChromium() });
}

/** Opens the page, and waits until its workers are up. */
export async function visit(page, url) {
  await page.goto(url);
  await page.waitForFunction(() => performance.getEntriesByName('engine-ready').length > 0);
}

/** Waits until a first visit has stored the site for offline use, which it does in about its first second. */
export async function storedOffline(page, timeout = 30_000) {
  const deadline = performance.now() + timeout;
  // The worker stores the pages last. `waitForFunction` does not poll an asynchronous condition.
  while (!(await page.evaluate(async () => Boolean(await caches.match(new URL('index.html', location.href)))))) {
    if (performance.now() > deadline) throw new Error(`the site was not stored for offline use within ${timeout} ms`);
    await page.waitForTimeout(100);
  }
}

/** Makes every worker that the page starts from now on run `code` before its own script. */
export const beforeWorkers = (page, code) =>
  page.context().route('**/*worker*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${code})();${await response.text()}` });
  });

export const drop = (page, ...files) => dropOn(page, 'main', files);

/** Drops files, each `{ name, bytes }`, on an element as a user's file manager would. */
export async function dropOn(page, selector, files) {
  const encoded = files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString('base64') }));
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const { name, base64 } of files) {
      transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  for (const type of ['dragenter', 'dragover', 'drop']) await page.dispatchEvent(selector, type, { dataTransfer });
  await dataTransfer.dispose();
}

/** Waits until nothing is running, and returns `data-state`. */
export async function settled(page, timeout) {
  return page.locator('main:not([data-state=running])').getAttribute('data-state', { timeout });
}

/** Waits until a search has made some progress. */
export const searching = (page) => page.locator('progress[value]:not([value="0"])').waitFor();

/** The file that a button saves. */
export async function downloadBytes(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return readFile(await file.path());
}

export const download = async (page, name = 'Download JSON') => (await downloadBytes(page, name)).toString();

/** Of the latest run, as the page measured it. */
export function lastRun(page) {
  return page.evaluate(() => {
    const [{ duration, detail }] = performance.getEntriesByName('nest');
    return {
      seconds: duration / 1000,
      memoryBytes: detail.memoryBytes,
      threads: Number(document.querySelector('main').dataset.threads),
    };
  });
}
