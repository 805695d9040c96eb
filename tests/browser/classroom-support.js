// What the classroom's tests share.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { SERVERS, browser, button } from './support.js';

export const ready = (page) => page.waitForSelector('main[data-state=ready]');
export const sentence = (page) => page.locator('.sentence').innerText();
export const complaints = (page) => page.getByRole('alert').innerText();

/** Loads the page afresh at a fragment. */
export async function open(page, fragment) {
  await page.goto('about:blank');
  await page.goto(`${SERVERS.threaded.url}classroom/${fragment}`);
  await ready(page);
}

/** It fails on any uncaught error in the page, and on any request to another site. */
export function lessonTest(title, fragment, body, { prepare, ...options } = {}) {
  test(title, async () => {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const context = await browser.newContext({
      serviceWorkers: 'block',
      reducedMotion: 'reduce',
      permissions,
      ...options,
    });
    const faults = [];
    context.setDefaultTimeout(Number(process.env.PATIENCE ?? 120_000));
    context.on('weberror', (fault) => faults.push(fault.error().message));
    context.on('request', (request) => request.url().includes(SERVERS.threaded.url) || faults.push(request.url()));
    try {
      const page = await context.newPage();
      await prepare?.(page);
      await open(page, fragment);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export async function copiedFragment(page) {
  await button(page, 'Copy link').click();
  await button(page, 'Copied').waitFor();
  return new URL(await page.evaluate(() => navigator.clipboard.readText())).hash;
}

/** The outline and place of everything in the main picture, in the job's coordinates. */
export const picture = (page, selector = '*') =>
  page
    .locator(`.stage > .figure .plane ${selector}`)
    .evaluateAll((elements) =>
      elements.map((element) => ['d', 'transform', 'cx', 'x1'].map((name) => element.getAttribute(name)).join()),
    );

/** Where a point of the job's plane is on the screen. */
export const onScreen = (page, [x, y]) =>
  page.locator('.plane').evaluate(
    (plane, point) => {
      const { x, y } = new DOMPoint(...point).matrixTransform(plane.getScreenCTM());
      return [x, y];
    },
    [x, y],
  );

export async function dragBetween(page, from, to) {
  await page.mouse.move(...(await onScreen(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await onScreen(page, to)), { steps: 3 });
  await page.mouse.up();
  await ready(page);
}
