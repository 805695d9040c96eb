// `npm run screenshot`: makes the pictures of the README and the user guide from the real page.

import { readFileSync } from 'node:fs';

import { drop, launch, settled, visit } from './browser.js';
import { build } from './build.js';
import { serve } from './serve.js';
import { ScriptError, inRoot, main } from './shell.js';
import { SHOP_CATALOGUE, hostWidget } from './widget/host.js';

const click = (page, name) => page.getByRole('button', { name }).first().click();

async function done(page) {
  if ((await settled(page, 120_000)) !== 'done') throw new ScriptError('The sample was not nested.');
}

/** A scene gives the element to show, if that is not the whole window. */
const SCENES = {
  async page(page) {
    await click(page, 'Shirts');
    await done(page);
  },
  async 'page-order'(page) {
    await click(page, 'Workshop order');
    await page.getByLabel('Gap').fill('3');
    await page.getByLabel('Cost of one').fill('14');
    await page.keyboard.press('Enter');
    await done(page);
    await page.locator('h1').click();
  },
  async 'page-drawing'(page) {
    const name = 'librecad-duplicated-lines.dxf';
    await drop(page, { name, bytes: readFileSync(inRoot('tests/fixtures/drawings', name)) });
    await done(page);
    await click(page, 'Layers and unit');
    await page.locator('.preview').waitFor();
  },
  async 'page-exact'(page) {
    await page.emulateMedia({ colorScheme: 'dark' });
    await click(page, 'Start with rectangles');
    await page.locator('.advanced summary').click();
    await page.getByLabel('Method').selectOption('slice-mip');
    await click(page, 'Shatter a pane');
    await done(page);
  },
  async 'page-shop-order'(page) {
    await drop(page, { name: 'shop.json', bytes: readFileSync(inRoot('tests/fixtures/shop/shop-1.json')) });
    await click(page, 'Back to the job');
    await drop(page, { name: 'shop-order.zip', bytes: readFileSync(inRoot('www/samples/shop-order.zip')) });
    await done(page);
  },
  async editing(page) {
    await click(page, 'Leather');
    await done(page);
    await page.locator('canvas').focus();
    for (const key of ['n', ...Array(8).fill('ArrowRight')]) await page.keyboard.press(key);
    await page.getByText('Enter puts it down').waitFor();
  },
  async widget(page) {
    const shop = await hostWidget({ files: { 'catalogue.json': SHOP_CATALOGUE } });
    page.on('close', shop.close);
    await page.setViewportSize({ width: 1000, height: 820 });
    await page.goto(shop.url);
    await page.locator('input[type=file]').setInputFiles(inRoot('tests/fixtures/drawings/workshop-order.dxf'));
    await page.locator('nestling-quote:state(priced)').waitFor();
    return page.locator('nestling-quote');
  },
  async classroom(page) {
    await page.goto(new URL('classroom/#slices?step=20', page.url()).href);
    await page.locator('.tree').waitFor();
  },
};

async function takeScreenshots() {
  const browser = await launch();
  const server = await serve();
  try {
    for (const [name, setUp] of Object.entries(SCENES)) {
      const page = await browser.newPage({ viewport: { width: 1400, height: 820 }, deviceScaleFactor: 1.25 });
      await visit(page, server.url);
      const shown = (await setUp(page)) ?? page;
      await page.mouse.move(0, 0);
      await shown.screenshot({ path: inRoot('docs/images', `${name}.png`) });
      await page.close();
    }
  } finally {
    await browser.close();
    server.close();
  }
}

await main(import.meta.url, async () => {
  await build();
  await takeScreenshots();
});
