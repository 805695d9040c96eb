// The example shop's server: a kill while it keeps an order, and names that are no part of a header or a path.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

import { quoteOrder } from 'nestling';

import { Orders } from '../../examples/shop/orders.js';
import { openShop } from '../../examples/shop/server.js';
import { inRoot } from '../../scripts/shell.js';
import { catalogue, fixture, scratchFolder } from './support.js';

const scratch = scratchFolder();

for (const [moment, drawings, accept] of [
  ['between two files', '[{ name: "a.svg", get bytes() { kill(); } }]', 'undefined'],
  ['as it takes payment', '[]', 'kill'],
]) {
  test(`a kill ${moment} leaves no half of an order, and the order can be sent again`, async (context) => {
    const folder = path.join(scratch, moment);
    const program = `
      import { Orders } from '${pathToFileURL(inRoot('examples/shop/orders.js'))}';
      const kill = () => process.kill(process.pid, 'SIGKILL');
      const files = { cuttingFiles: [{ file: 'cut.svg', text: '<svg/>' }], drawings: ${drawings} };
      await new Orders(process.argv[1]).keep({ id: 'one' }, files, ${accept});`;
    assert.equal(spawnSync(process.execPath, ['--input-type=module', '--eval', program, folder]).signal, 'SIGKILL');
    const orders = new Orders(folder);
    assert.equal(await orders.find('one'), undefined);

    const { mock } = context.mock.method(console, 'warn', () => undefined);
    (await openShop({ orders: folder })).close();
    assert.match(mock.calls[0].arguments[0], /\.draft-.* paid for/);
    await orders.keep({ id: 'one' }, { cuttingFiles: [], drawings: [] });
    assert.deepEqual(await orders.find('one'), { id: 'one' });
  });
}

test("a material's id and a drawing's name reach no header and no path", async (context) => {
  const [site, orders] = ['site', 'orders'].map((name) => path.join(scratch, name));
  const id = 'a"; filename="../b.exe';
  const list = catalogue(1000);
  list.materials[0].id = id;
  mkdirSync(site);
  writeFileSync(path.join(site, 'catalogue.json'), JSON.stringify(list));
  const shop = await openShop({ folders: { '/': site }, orders });
  context.after(shop.close);

  const drawing = { ...fixture('pricing/plate.svg'), name: '..; é?.svg' };
  const order = { version: 1, material: id, files: [{ name: drawing.name }] };
  const body = new FormData();
  body.set('order', JSON.stringify({ ...order, quote: await quoteOrder(order, [drawing], list) }));
  body.set('email', 'a@shop.example');
  body.set('order_files[]', new File([drawing.bytes], drawing.name));
  const receipt = await fetch(`${shop.url}order`, { method: 'POST', body });
  assert.equal(receipt.status, 200, await receipt.text());
  const kept = readdirSync(path.join(orders, receipt.url.split('/').at(-1))).sort();
  assert.deepEqual(kept, ['1-..____.svg', 'cutting-1-a___filename_____b_exe.svg', 'order.json']);
  const { headers } = await fetch(`${receipt.url}/${kept[1]}`);
  assert.match(headers.get('Content-Disposition'), /^attachment; filename="[\w-]+\.svg"$/);
});
