// The shop in the browser: a new job's stock, marking as cut, and tabs that change it at the same time.

import { readFileSync } from 'node:fs';

import { openDB } from 'idb';
import { beforeEach, expect, onTestFinished, test } from 'vitest';

import { changeShop, markCut, openShopFile, refreshShop, watchShop } from '../../../www/app/actions/shop';
import { takeShopStock } from '../../../www/app/actions/shop-stock';
import { Tab, file, fixture, jobFile, newBrowser, rectangle } from './support';

const SHOP = file('shop.json', readFileSync(new URL('../../fixtures/shop/shop-1.json', import.meta.url), 'utf8'));
const order = (material: string, length: number, width: number) =>
  jobFile({ parts: [{ id: 'panel', material, outline: rectangle(length, width) }] }, `${material}-${length}.json`);

const shelf = ({ store }: Tab, material: string) => store.state.shop?.rack?.find((one) => one.material === material);
const offcuts = (tab: Tab, material: string) => shelf(tab, material)?.offcuts?.map(({ id }) => id) ?? [];
const usedStock = (tab: Tab) => tab.shown.nest.solution.layouts.map(({ stock }) => stock);

async function tabWithShop(): Promise<Tab> {
  const tab = new Tab();
  await tab.settled(tab.open(SHOP));
  return tab;
}

beforeEach(newBrowser);

test('the shop in the record of saved-shop-1.json opens, and a change is its next revision', async () => {
  const database = await openDB('nestling-shop', 1, { upgrade: (database) => void database.createObjectStore('shop') });
  await database.put('shop', JSON.parse(fixture('saved-shop-1.json')), 'shop');
  const tab = new Tab();
  await refreshShop(tab.store);
  expect(offcuts(tab, 'oak-4')).toEqual(['R2', 'R3']);
  await changeShop(tab.store, { remove_offcut: { offcut: 'R2' } });
  expect([offcuts(tab, 'oak-4'), (await tab.store.storage.shop.load())?.revision]).toEqual([['R3'], 8]);
});

test('a job starts from the shop, is marked once, and leaves its offcut to the next visit', async () => {
  let tab = await tabWithShop();
  await tab.done(tab.open(order('plywood', 293, 590)));
  expect(tab.shown.job.stock).toMatchObject([{ id: 'ply-3 1200x600', thickness: 3, quantity: 10, gap: 2, margin: 5 }]);
  expect([(await markCut(tab.store)).is_changed, (await markCut(tab.store)).is_changed]).toEqual([true, false]);
  expect([shelf(tab, 'ply-3')?.sheets?.[0]?.count, offcuts(tab, 'ply-3')]).toEqual([9, ['R4']]);

  tab = await tab.reloaded();
  expect((await markCut(tab.store)).messages[0]).toMatch(/marked already/);
  await tab.done(tab.open(order('plywood', 200, 300)));
  expect(usedStock(tab)).toEqual(['R4']);
});

test('a plain drawing is left alone until a material is chosen, which one undo takes back', async () => {
  const tab = await tabWithShop();
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="90mm" height="50mm" viewBox="0 0 90 50"><rect width="80" height="40"/></svg>';
  await tab.done(tab.open(file('lid.svg', svg)));
  const { job } = tab.shown;
  expect([usedStock(tab), tab.store.state.warnings]).toEqual([['sheet'], []]);
  await tab.done(takeShopStock(tab.store, { from: {}, to: { material: 'Oak', thickness: 4 } }));
  expect(tab.shown.job.parts).toMatchObject([{ material: 'Oak', thickness: 4, rotations: [0, 180] }]);
  expect(tab.shown.job.stock.map(({ id }) => id)).toEqual(['oak-4 800x400', 'R2', 'R3']);
  tab.store.undo();
  expect(tab.shown.job).toBe(job);
});

test('a change that another tab overtakes is worked out again, so neither is lost', async () => {
  const [slow, quick] = [await tabWithShop(), new Tab()];
  const add = (length: number) => ({ add_offcut: { material: 'steel-2', offcut: { id: '', length, width: 100 } } });
  const held = slow.hold('changeShop');
  const late = changeShop(slow.store, add(300), { edit_material: { material: 'felt', patch: { gap: 7 } } });
  await held.reached;
  await changeShop(quick.store, add(400), { edit_material: { material: 'felt', patch: { margin: 8 } } });
  held.release();
  await late;
  expect(shelf(slow, 'steel-2')?.offcuts).toMatchObject([
    { id: 'R4', length: 400 },
    { id: 'R5', length: 300 },
  ]);
  expect(slow.store.state.shop?.catalogue.materials.at(-1)).toMatchObject({ gap: 7, margin: 8 });
});

test('of two tabs that cut one offcut the later is refused, and each hears of the other', async () => {
  const [first, second] = [await tabWithShop(), new Tab()];
  onTestFinished(watchShop(second.store));
  await first.done(first.open(order('oak', 400, 380)));
  await second.done(second.open(order('oak', 410, 380)));
  expect([usedStock(first), usedStock(second)]).toEqual([['R2'], ['R2']]);
  const held = second.hold('markCut');
  const late = markCut(second.store);
  await held.reached;
  const { inverse } = await markCut(first.store);
  held.release();
  await expect(late).rejects.toThrow(/R2.*cut 2.*used up.*Nest again/);
  await second.store.when(({ shop }) => shop?.cuts?.length === 2);

  await changeShop(second.store, { remove_offcut: { offcut: 'R3' } });
  await changeShop(first.store, ...inverse);
  expect(offcuts(first, 'oak-4')).toEqual(['R2']);
});

test('a file replaces the shop only when the user agrees, and a bad one never', async () => {
  const tab = new Tab();
  await changeShop(tab.store, { add_material: { material: { id: 'cork', roll: { width: 500 } } } });
  const { shop } = tab.store.state;
  await openShopFile(tab.store, SHOP);
  await expect(openShopFile(tab.store, file('bad.json', '{"format": "nestling-shop"'), true)).rejects.toThrow(
    /bad\.json/,
  );
  await refreshShop(tab.store);
  expect([tab.store.state.shop, tab.store.state.shopScreen]).toEqual([shop, { offered: SHOP }]);
  await openShopFile(tab.store, SHOP, true);
  expect(offcuts(tab, 'oak-4')).toEqual(['R2', 'R3']);
});
