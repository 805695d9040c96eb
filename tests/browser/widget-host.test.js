// The widget as a guest on somebody else's page.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

import { inRoot } from '../../scripts/shell.js';
import { SCRIPT, WIDGET, gzippedBytes, orderForm } from '../../scripts/widget/host.js';
import { button } from './support.js';
import {
  BRIEF,
  ENDLESS,
  PLATE,
  choose,
  drawing,
  fieldNames,
  isValid,
  price,
  property,
  quantityOf,
  searching,
  send,
  settle,
  statusOf,
  widgetOf,
  widgetTest,
} from './widget-support.js';

const WORKSHOP = drawing('workshop-order.dxf');

async function workersEnded(page) {
  await Promise.all(page.workers().map((worker) => new Promise((resolve) => worker.on('close', resolve))));
}

widgetTest('it weighs 30 KB until a file is chosen, and then 900 KB more', {}, async (page, { fetched }) => {
  await page.waitForLoadState('networkidle');
  assert.deepEqual(fetched.splice(0), [SCRIPT]);
  assert.ok(gzippedBytes([SCRIPT]) <= 30_000, `${gzippedBytes([SCRIPT])} bytes`);
  await price(page, PLATE);
  await quantityOf(page, 'plate').fill('2');
  await settle(page);
  assert.deepEqual(
    [SCRIPT, ...fetched].sort(),
    readdirSync(inRoot('dist/widget'))
      .filter((name) => !name.includes('LICENSE'))
      .sort(),
  );
  assert.ok(gzippedBytes(fetched) <= 900_000, `${gzippedBytes(fetched)} bytes`);
});

const TWO = orderForm(WIDGET + WIDGET.replace('"order"', '"second" material="felt-3"'));
const TWICE = '<script src="SCRIPT"></script><script src="SCRIPT?again"></script>';

widgetTest(
  'two widgets work at once, with the script included twice',
  { body: TWO, tag: TWICE },
  async (page, host) => {
    await choose(widgetOf(page, 0), WORKSHOP);
    await choose(widgetOf(page, 1), PLATE);
    const orders = [await settle(page), await settle(page, 'priced', 1)];
    assert.deepEqual(
      orders.map(({ material, files }) => [material, files[0].name]),
      [
        ['ply-3', WORKSHOP.name],
        ['felt-3', PLATE.name],
      ],
    );
    assert.equal(host.fetched.filter((name) => name.endsWith('.wasm')).length, 1);
    await send(page);
    assert.deepEqual([...host.posted[0].keys()], ['order', 'second', 'order_files[]', 'second_files[]']);
  },
);

const noteGlobals = (page) => page.addInitScript(() => (window.before = Reflect.ownKeys(window)));

widgetTest(
  'it needs no isolation, and leaves no globals, styles or stored data',
  { prepare: noteGlobals },
  async (page) => {
    await price(page, PLATE);
    const traces = await page.evaluate(async () => [
      crossOriginIsolated,
      Reflect.ownKeys(window)
        .map(String)
        .filter((key) => !window.before.map(String).includes(key) && !/^before$|playwright/i.test(key)),
      document.styleSheets.length + document.adoptedStyleSheets.length,
      localStorage.length + sessionStorage.length + document.cookie.length + (await indexedDB.databases()).length,
    ]);
    assert.deepEqual(traces, [false, [], 0, 0]);
  },
);

const AS_MODULE = {
  tag: '<script type="module" src="SCRIPT"></script>',
  types: { '.wasm': 'application/octet-stream' },
};

widgetTest('it works as a module, and from a server that does not know wasm', AS_MODULE, async (page) => {
  assert.equal((await price(page, PLATE)).quote.pierces, 3);
});

const BY_NONCE = {
  tag: '<script nonce="c2hvcA" src="SCRIPT"></script>',
  policy: (policy) => policy.replace(/script-src [^;]*/, "script-src 'nonce-c2hvcA' 'wasm-unsafe-eval'"),
};

widgetTest('it works where scripts are allowed by a nonce alone', BY_NONCE, async (page) => {
  assert.equal((await price(page, PLATE)).quote.pierces, 3);
});

for (const [source, cause] of [
  ['blob:', /worker-src/],
  ["'wasm-unsafe-eval'", /WebAssembly/],
]) {
  widgetTest(
    `a policy without ${source} ends in a message, not a wait`,
    { policy: (policy) => policy.replace(source, '') },
    async (page, { errors }) => {
      await choose(page, PLATE);
      await settle(page, 'failed');
      assert.match(await statusOf(page), /not available/);
      assert.match(
        errors
          .splice(0)
          .filter((error) => error.startsWith('<nestling-quote>'))
          .join(),
        cause,
      );
      assert.equal(await isValid(page), false);
    },
  );
}

widgetTest('a download that fails can be tried again, and nothing is lost', {}, async (page, { errors }) => {
  await page.route('**/*.wasm', (route) => route.abort(), { times: 1 });
  await choose(page, PLATE);
  await settle(page, 'failed');
  assert.match(errors.splice(0).join(), /\.wasm could not be loaded/);
  await button(page, 'Try again').click();
  assert.equal((await settle(page)).files[0].name, PLATE.name);
});

widgetTest(
  'removal ends the run, which a move does not, and a return takes it up again',
  { files: ENDLESS },
  async (page) => {
    await choose(page, WORKSHOP);
    await searching(page);
    const widget = await widgetOf(page).elementHandle();
    const [worker] = page.workers();
    await widget.evaluate((widget) => widget.form.append(widget));
    await widget.evaluate((widget) => new Promise((resolve) => widget.addEventListener('nestling-progress', resolve)));
    assert.ok(page.workers().length === 1 && page.workers()[0] === worker);

    await widget.evaluate((widget) => widget.remove());
    await workersEnded(page);
    await widget.evaluate((widget, text) => (widget.catalogue = JSON.parse(text)), BRIEF);
    await pause(300);
    assert.deepEqual([page.workers().length, await fieldNames(page)], [0, []]);

    await widget.evaluate((widget) => document.querySelector('form').prepend(widget));
    const order = await settle(page);
    await workersEnded(page);
    await widget.evaluate((widget) => widget.form.append(widget));
    assert.deepEqual([await property(page, 'order'), await fieldNames(page)], [order, ['order', 'order_files[]']]);
  },
);

widgetTest(
  'a form that skips validation gets no price from a run in progress',
  { files: ENDLESS },
  async (page, { posted }) => {
    await choose(page, WORKSHOP);
    await searching(page);
    assert.match(await property(page, 'validationMessage'), /still being worked out/);
    await page.evaluate(() => (document.querySelector('form').noValidate = true));
    await send(page);
    assert.deepEqual([...posted[0].keys()], []);
  },
);

const HOSTILE = `html { font-size: 40px }
  * { font: italic 900 3px/9 fantasy !important; color: lime !important; letter-spacing: 1em !important; text-transform: uppercase !important;
    text-align: right !important; text-indent: 9em !important; white-space: pre !important; fill: red !important; stroke: red !important;
    border-spacing: 3em !important; text-shadow: 1px 1px red !important; box-sizing: content-box !important; --accent: red; --text: red }
  div, p, table, svg, button, input, select, label, li, .frame, .part { display: none !important }`;
const THEME = `nestling-quote { --nestling-accent: rgb(120 0 90); --nestling-font: monospace; color-scheme: dark }
  nestling-quote { --nestling-part: rgb(4 5 6) }
  nestling-quote::part(total) { color: rgb(1 2 3) }`;

widgetTest(
  "a page's rules leave it as it is; its properties and parts change it",
  { files: { 'hostile.css': HOSTILE, 'theme.css': THEME } },
  async (page) => {
    const style = (selector, name) =>
      page
        .locator(selector)
        .first()
        .evaluate((element, name) => getComputedStyle(element)[name], name);
    // Computed styles hold every size too, and unlike pixels they do not depend on how the page was rastered.
    const looks = () =>
      widgetOf(page).evaluate((widget) => {
        Object.assign(widget.style, { position: 'fixed', inset: '0 auto auto 0', width: '900px' });
        for (const animation of widget.shadowRoot.getAnimations()) animation.cancel();
        return [...widget.shadowRoot.querySelectorAll('.frame, .frame *')].flatMap((element, index) => {
          const computed = getComputedStyle(element);
          return [...computed].map(
            (name) => `${index} ${element.localName} ${name}: ${computed.getPropertyValue(name)}`,
          );
        });
      });
    await price(page, PLATE);
    const before = new Set(await looks());
    assert.ok(before.size > 1000);
    await page.addStyleTag({ url: '/hostile.css' });
    assert.deepEqual(
      (await looks()).filter((line) => !before.has(line)),
      [],
    );

    await page.addStyleTag({ url: '/theme.css' });
    const styles = [
      ['.choose', 'color'],
      ['.frame', 'fontFamily'],
      ['.frame', 'backgroundColor'],
      ['tfoot td', 'color'],
      ['[part=thumbnail] path', 'fill'],
    ];
    assert.deepEqual(await Promise.all(styles.map((pair) => style(...pair))), [
      'rgb(120, 0, 90)',
      'monospace',
      'rgb(28, 34, 39)',
      'rgb(1, 2, 3)',
      'rgb(4, 5, 6)',
    ]);
  },
);
