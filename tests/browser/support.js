// What the browser tests share: a browser, two servers, and the command line as a judge.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';

import { download, downloadBytes, drop, launch, settled, visit } from '../../scripts/browser.js';
import { serve } from '../../scripts/serve.js';
import { NESTLING_BINARY, inRoot } from '../../scripts/shell.js';

/** Only so that a hang ends; no test depends on speed. */
export const PATIENCE_MS = 120_000;

/** A budget that ends soon, and one that never ends unless it is stopped. */
export const SHORT = '?work=20000';
export const ENDLESS = '?time=100000';

export const browser = await launch();
export const scratch = mkdtempSync(path.join(tmpdir(), 'nestling-test-'));
export const SERVERS = { threaded: await serve(), plain: await serve({ isolated: false }) };

after(async () => {
  await browser.close();
  for (const server of Object.values(SERVERS)) server.close();
  rmSync(scratch, { recursive: true });
});

export const sample = (name) => ({ name, bytes: readFileSync(inRoot('www/samples', name)) });
export const fixture = (...names) => ({ name: names.at(-1), bytes: readFileSync(inRoot('tests/fixtures', ...names)) });
export const jobFile = (job, name = 'job.json') => ({ name, bytes: JSON.stringify({ version: 1, ...job }) });
export const rectangle = (length, width) => [
  [0, 0],
  [length, 0],
  [length, width],
  [0, width],
];

/** A test on a first visit. It fails on any uncaught error in the page, and on any request to another site. */
export function pageTest(title, { build = 'threaded', query = SHORT, prepare, ...options }, body) {
  test(title, async () => {
    // The service worker would isolate the plain server's pages, and hide requests from `route`.
    const context = await browser.newContext({ serviceWorkers: 'block', ...options });
    const page = await context.newPage();
    const { url } = SERVERS[build];
    const faults = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url().includes(url) || faults.push(request.url()));
    try {
      await prepare?.(page);
      await visit(page, url + query);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** What Stop may take. The tests count it on a clock that they move themselves, so load makes no difference. */
export const STOP_MS = 200;

/** Until `clock.resume`, the page's timers run only as far as `clock.runFor` takes them. */
export const holdClock = async (page) => page.clock.pauseAt((await page.evaluate(() => Date.now())) + PATIENCE_MS);

function onDisk({ name, bytes }) {
  writeFileSync(path.join(scratch, name), bytes);
  return path.join(scratch, name);
}

/** Runs the command line, which must succeed. Arguments may be `{ name, bytes }`. */
export function nestling(...args) {
  const words = args.map((argument) => (typeof argument === 'string' ? argument : onDisk(argument)));
  const { status, stdout, stderr } = spawnSync(NESTLING_BINARY, words, { encoding: 'utf8' });
  assert.equal(status, 0, `nestling ${words.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

/** What the command line reads from files and flags, as a job file. */
export const converted = (...args) => ({ name: 'converted.json', bytes: nestling('convert', ...args) });

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const threadsOf = async (page) => Number(await page.getAttribute('main', 'data-threads'));
export const figure = (page, label) => page.locator(`dt:text-is("${label}") + dd`).innerText();
export const firstLayout = (page) => page.waitForSelector('button:text("Download JSON"):enabled');

export async function done(page) {
  assert.equal(await settled(page), 'done', await page.locator('.messages').innerText());
}

/** By its role, since a field's label also holds its unit. */
export const textbox = (page, label) => page.getByRole('textbox', { name: new RegExp(`^${label}( \\S+)?$`) });

export async function type(page, label, text) {
  await textbox(page, label).fill(text);
  await page.keyboard.press('Enter');
}

/** Types each text in its field, and waits for the nest. */
export async function fill(page, texts) {
  for (const [label, text] of Object.entries(texts)) await type(page, label, text);
  await done(page);
}

export async function choose(page, label, option) {
  await page.getByLabel(label, { exact: true }).selectOption(option);
  await done(page);
}

export async function clickInMenu(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole('button', { name: item }).first().click();
}

export async function downloadFromMenu(page, menu, item) {
  await button(page, menu).click();
  return downloadBytes(page, item);
}

/** Clicks `opener`, and picks files, each `{ name, bytes }`, in the dialog that it opens. */
export async function pick(page, opener, ...files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener.click()]);
  await chooser.setFiles(files.map(({ name, bytes }) => ({ name, mimeType: '', buffer: Buffer.from(bytes) })));
  await page.evaluate(() => undefined);
}

export const openAdvanced = (page) => page.locator('.advanced:not([open]) summary').click();

/** Waits until the saved nest is shown again. */
export async function reload(page) {
  await page.reload();
  await page.waitForSelector('main[data-state=done]');
}

export async function nest(page, ...files) {
  await drop(page, ...files);
  await done(page);
}

/** The page's solution, once `nestling check` has accepted it for `job`. */
export async function checkedSolution(page, job) {
  const bytes = await download(page);
  nestling('check', job, { name: 'solution.json', bytes });
  return JSON.parse(bytes);
}

export const placementsOf = (solution) =>
  solution.layouts.flatMap(({ repeat, placements }) => Array(repeat).fill(placements).flat());

/** The box, in CSS pixels from the canvas's corner, of the pixels that have the colour of the job's part `index`. */
export async function paintedBox(page, index = 0) {
  const fill = await page.locator('.parts .thumbnail > path').nth(index).getAttribute('fill');
  return page.locator('canvas').evaluate(async (canvas, fill) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const colour = parseInt(fill.slice(1), 16);
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (((data[4 * pixel] << 16) | (data[4 * pixel + 1] << 8) | data[4 * pixel + 2]) !== colour) continue;
      const [x, y] = [pixel % canvas.width, Math.floor(pixel / canvas.width)].map((value) => value / devicePixelRatio);
      Object.assign(box, {
        left: Math.min(box.left, x),
        right: Math.max(box.right, x),
        top: Math.min(box.top, y),
        bottom: y,
      });
    }
    return {
      ...box,
      width: box.right - box.left,
      height: box.bottom - box.top,
      x: (box.left + box.right) / 2,
      y: (box.top + box.bottom) / 2,
    };
  }, fill);
}
