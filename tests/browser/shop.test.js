// The example shop in Chromium: it takes an honest order at the command line's price, and no edited one.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, test } from 'node:test';

import { openShop } from '../../examples/shop/server.js';
import { CATALOGUE } from '../../scripts/widget/host.js';
import { browser, button, nestling, scratch } from './support.js';
import { PATIENCE_MS, PLATE, assertAccessible, drawing, price, quantityOf, settle } from './widget-support.js';

const accepted = [];
const shop = await openShop({ accept: (order) => accepted.push(order) });
after(shop.close);

function shopTest(title, body) {
  test(title, async () => {
    const context = await browser.newContext();
    const page = await context.newPage();
    const faults = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Security Policy|Trusted|nestling-quote/.test(message.text()) && faults.push(message.text()),
    );
    accepted.length = 0;
    try {
      await page.goto(shop.url);
      await page.getByLabel('Your email address').fill("o'neil&co@shop.example");
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

async function placeOrder(page) {
  const [response] = await Promise.all([page.waitForResponse('**/order'), button(page, 'Place order').click()]);
  await page.waitForURL('**/order');
  return response.status();
}

shopTest("an honest order is accepted, at the command line's price to the cent", async (page) => {
  const workshop = drawing('workshop-order.dxf');
  const { quote } = await price(page, workshop);
  const shown = await page.locator('[part=total] td').innerText();
  await assertAccessible(page, 'the form');

  const { currency, rates, materials } = JSON.parse(CATALOGUE);
  const prices = { name: 'prices.json', bytes: JSON.stringify({ currency, ...rates, ...materials[0].rates }) };
  const native = JSON.parse(
    nestling('quote', workshop, '--sheet=1200x600', '--gap=2', '--margin=5', '--prices', prices),
  );
  const placements = ({ solution }) => solution.layouts.map((layout) => layout.placements);
  assert.deepEqual([shown, quote.lines], [`€${native.total.toFixed(2)}`, native.lines]);
  assert.equal(JSON.stringify(placements(quote)), JSON.stringify(placements(native)));

  assert.equal(await placeOrder(page), 200);
  assert.equal(await page.locator('tfoot td').innerText(), shown);
  assert.match(await page.innerText('main'), /Order accepted\s+Thank you, o'neil&co@shop.example/);
  const cuttingFile = await page.getByRole('link', { name: 'Download the cutting file' }).getAttribute('href');
  assert.match(atob(cuttingFile.split(',')[1]), /<svg.*FLANGE/s);
  assert.deepEqual(
    accepted.map(({ material, quote }) => [material, quote.total]),
    [['ply-3', native.total]],
  );
  await assertAccessible(page, 'the receipt');
});

shopTest("the customer's unit, roles, quantities and material reach the shop", async (page) => {
  await price(page, PLATE, drawing('hidden-layers-dimensions-bend-lines.dxf'));
  await page.getByLabel('Material').selectOption('Oak veneer');
  await page.getByRole('radiogroup', { name: 'Unit of plate.svg' }).getByLabel('pt').click();
  await page.getByText('What to cut and engrave').last().click();
  await page.getByLabel('What to do with BEND').selectOption('Leave out');
  await quantityOf(page, 'plate').fill('26');
  const { quote } = await settle(page);
  assert.equal(await placeOrder(page), 200);
  const [{ material, job, quote: own }] = accepted;
  assert.deepEqual([material, job.parts[0].quantity, own.engrave_length, own.total], ['oak-4', 26, 0, quote.total]);
  assert.equal(Math.max(...job.parts[0].outline.map(([x]) => x)).toFixed(1), '35.3');
});

const EDITS = {
  'an edited price': [
    'price',
    ({ quote }) => {
      quote.lines[0].amount = Math.round(quote.lines[0].amount * 100 - 1) / 100;
      quote.total = Math.round(quote.total * 100 - 1) / 100;
    },
  ],
  'an edited quantity': ['quantity', ({ files }) => (files[0].quantities.plate = 40)],
  'an overlapping nest': [
    'nest',
    ({
      quote: {
        solution: {
          layouts: [{ placements }],
        },
      },
    }) => (placements[1] = { ...placements[0] }),
  ],
  'an edited unit': ['nest', ({ files }) => (files[0].units = 'cm')],
  'a dearer material': ['price', (order) => (order.material = 'ply-6'), 1],
  'markup as the material': ['material', (order) => (order.material = '<img src=x>')],
};

for (const [edit, [kind, change, copies = 4]] of Object.entries(EDITS)) {
  shopTest(`${edit} is refused`, async (page) => {
    await price(page, PLATE);
    await quantityOf(page, 'plate').fill(String(copies));
    const order = await settle(page);
    change(order);
    await page.evaluate(
      (text) => document.forms[0].addEventListener('formdata', ({ formData }) => formData.set('order', text)),
      JSON.stringify(order),
    );
    assert.equal(await placeOrder(page), 422);
    assert.ok(await page.locator(`li[data-kind=${kind}]`).count(), await page.innerText('main'));
    assert.deepEqual([accepted, await page.locator('img').count()], [[], 0]);
  });
}

test('of its folders it serves no dotfile, link or folder', async (context) => {
  const folder = mkdtempSync(path.join(scratch, 'public-'));
  for (const name of ['catalogue.json', '.env']) writeFileSync(path.join(folder, name), CATALOGUE);
  symlinkSync(path.join(folder, '.env'), path.join(folder, 'link.json'));
  mkdirSync(path.join(folder, 'orders'));
  const other = await openShop({ folders: { '/': folder } });
  context.after(other.close);
  const status = async (name) => (await fetch(other.url + name)).status;
  assert.deepEqual(
    await Promise.all(['catalogue.json', '.env', 'link.json', 'orders'].map(status)),
    [200, 404, 404, 404],
  );
});

test('an upload that is too large, is no form or lacks its files is refused', async () => {
  const post = async (body) => (await fetch(`${shop.url}order`, { method: 'POST', body })).status;
  const form = new FormData();
  form.set('email', 'someone@shop.example');
  form.set('order', JSON.stringify({ version: 1, material: 'ply-3', files: [{ name: 'plate.svg' }] }));
  assert.deepEqual([await post('order=1'), await post(form)], [400, 422]);
  form.set('order_files[]', new File([new Uint8Array(12e6)], 'plate.svg'));
  assert.equal(await post(form), 413);
  assert.equal((await fetch(`${shop.url}server.js`)).status, 404);
});
