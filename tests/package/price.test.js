// One order has one price: natively, in Node and in Chromium, with threads and without.

import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, test } from 'node:test';

import * as library from 'nestling';

import { launch } from '../../scripts/browser.js';
import { serve } from '../../scripts/serve.js';
import { inRoot } from '../../scripts/shell.js';
import { ORDER, RATES, WORKSHOP, catalogue, fixturePath, nestling, scratchFolder, timeless } from './support.js';

// The box around a nest is charged, so that a part moved by a hair would show.
const PRICES = { currency: 'EUR', ...RATES, work: 60_000 };
const SHOP = catalogue(PRICES.work);

const folder = scratchFolder();
const save = (name, text) => (writeFileSync(path.join(folder, name), text), path.join(folder, name));
cpSync(inRoot('lib'), folder, { recursive: true });
save('index.html', '<!doctype html><title>The package, with no bundler</title>');

const DRAWING = fixturePath(`drawings/${WORKSHOP.name}`);
const FLAGS = ['--sheet', '1200x600', '--gap', '2', '--margin', '5'];
const native = nestling('quote', DRAWING, ...FLAGS, '--prices', save('prices.json', JSON.stringify(PRICES)));

/** Runs in the page too. */
async function priceBothWays({ library, name, bytes, order, shop, prices, threads }) {
  const { read, quote, quoteOrder } = library ?? (await import('./browser.js'));
  const file = { name, bytes: Uint8Array.from(bytes) };
  const { job } = await read(file, { sheet: { length: 1200, width: 600 }, gap: 2, margin: 5 });
  let used;
  const options = { threads, onProgress: (progress) => (used = progress.threads) };
  return { ofJob: await quote(job, prices, options), ofOrder: await quoteOrder(order, file, shop, options), used };
}

const INPUT = { name: WORKSHOP.name, bytes: [...WORKSHOP.bytes], order: ORDER, shop: SHOP, prices: PRICES };
const inNode = await priceBothWays({ ...INPUT, library, threads: 1 });

const browser = await launch();
after(() => browser.close());

function assertSame({ ofJob, ofOrder, used }, hasThreads) {
  assert.equal(used > 1, hasThreads);
  assert.deepEqual(timeless(ofJob), timeless(native));
  assert.deepEqual(timeless(ofOrder), timeless(inNode.ofOrder));
  assert.equal(ofOrder.total, native.total);
}

test('in Node', async () => {
  assert.ok(native.total > 0);
  assertSame(inNode, false);
  assertSame(await priceBothWays({ ...INPUT, library }), true);
  const order = save('order.json', JSON.stringify({ ...ORDER, quote: inNode.ofOrder }));
  assert.equal(nestling('verify', order, DRAWING, '--catalogue', save('shop.json', JSON.stringify(SHOP))).valid, true);
});

for (const isolated of [true, false]) {
  test(`in Chromium, ${isolated ? 'with' : 'without'} threads`, async (context) => {
    const [site, page] = [await serve({ folder, isolated }), await browser.newPage()];
    context.after(() => page.close().then(site.close));
    await page.goto(site.url);
    assertSame(await page.evaluate(priceBothWays, INPUT), isolated);
  });
}
