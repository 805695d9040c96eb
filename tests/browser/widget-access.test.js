// The widget by keyboard, on a phone, and under axe in each of its states.

import assert from 'node:assert/strict';

import { button } from './support.js';
import {
  BEAM,
  ENDLESS,
  PLATE,
  assertAccessible,
  choose,
  drawing,
  price,
  quantityOf,
  searching,
  settle,
  widgetOf,
  widgetTest,
} from './widget-support.js';

const SCREENS = {
  'a light desktop': { viewport: { width: 1100, height: 900 } },
  'a dark phone': { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true, colorScheme: 'dark' },
};
const FOLLOWS_SYSTEM = '<meta name="color-scheme" content="light dark"><script src="SCRIPT"></script>';

for (const [screen, context] of Object.entries(SCREENS)) {
  widgetTest(
    `on ${screen} no state has an axe violation or spills over`,
    { context, tag: FOLLOWS_SYSTEM },
    async (page) => {
      const judge = async (state) => {
        await page.locator('details').evaluateAll((all) => all.forEach((details) => (details.open = true)));
        await assertAccessible(page, state);
        assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= context.viewport.width, state);
      };
      const setCatalogue = (text) =>
        widgetOf(page).evaluate((widget, text) => (widget.catalogue = JSON.parse(text)), text);
      await page.waitForSelector('select');
      await judge('empty');
      await price(
        page,
        { ...drawing('pixels-96-dpi-rounded-rects.svg'), name: `${'long'.repeat(30)}.svg` },
        drawing('hidden-layers-dimensions-bend-lines.dxf'),
      );
      await judge('priced');
      await setCatalogue(ENDLESS['catalogue.json']);
      await choose(page, drawing('workshop-order.dxf'));
      await searching(page);
      await judge('working');
      await choose(page, { name: 'plan.pdf', bytes: '%PDF-1.7' });
      await settle(page, 'blocked');
      await judge('a bad file');
      await button(page, 'Reset').click();
      await choose(page, BEAM);
      await settle(page, 'blocked');
      await judge('unplaced');
      await quantityOf(page, 'beam').fill('');
      await settle(page, 'blocked');
      await judge('a bad quantity');
      await widgetOf(page).evaluate((widget) => (widget.disabled = true));
      await judge('disabled');
      await widgetOf(page).evaluate((widget) => {
        console.error = () => undefined;
        Object.assign(widget, { disabled: false, catalogue: {} });
      });
      await judge('failed');
    },
  );
}

widgetTest('an order is made by keyboard alone, and the focus is never lost', {}, async (page, { posted }) => {
  const focus = () =>
    widgetOf(page).evaluate(({ shadowRoot: { activeElement } }) => activeElement?.ariaLabel ?? activeElement?.type);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.waitForSelector('select').then(() => press('Tab', 'Enter')),
  ]);
  await chooser.setFiles({ name: PLATE.name, mimeType: 'image/svg+xml', buffer: Buffer.from(PLATE.bytes) });
  await settle(page);

  await press('Shift+Tab', 'Enter', 'Shift+Tab', 'Shift+Tab', 'ArrowRight');
  assert.deepEqual([(await settle(page)).files[0].units, await focus()], ['cm', 'radio']);
  await press('ArrowLeft', 'Tab', 'ArrowUp', 'Enter');
  const { quantities, units } = (await settle(page)).files[0];
  assert.deepEqual([units, quantities.plate, await focus(), posted], ['mm', 2, 'Quantity of plate', []]);

  await press('Shift+Tab', 'Shift+Tab', 'Enter');
  await settle(page, 'empty');
  assert.equal(await focus(), 'file');
});
