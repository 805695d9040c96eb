// What release 0.1 promises to a shop's page, and to programs that drive ours. These lists never lose an entry.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

import { inRoot } from '../../scripts/shell.js';
import { orderForm } from '../../scripts/widget/host.js';
import { pageTest } from './support.js';
import { BEAM, PLATE, choose, drawing, property, settle, sizesOf, widgetOf, widgetTest } from './widget-support.js';

const words = (text) => text.trim().split(/\s+/);
const missing = (promised, present) => promised.filter((name) => !present.includes(name));

const OBSERVED_ATTRIBUTES = words('name required catalogue material lang length-unit');
const MEMBERS = words(`
  name required disabled catalogue strings state order quote form validity validationMessage willValidate
  addFiles checkValidity reportValidity`);
const CSS_PARTS = words(`
  frame drawings drop-zone choose privacy file file-name notice part thumbnail size quantity unit chosen layers layer
  summary material label select button nest price line total status progress`);
const COLOURS = words('accent on-accent background text quiet-text line warning error part stock');
/** After `--nestling-`, each with a value that is not its default. */
const CSS_PROPERTIES = {
  ...Object.fromEntries(COLOURS.map((name) => [name, '#010203'])),
  font: 'cursive',
  'font-size': '23px',
  radius: '23px',
};
/** With the fields of their `detail`. */
const EVENTS = {
  'nestling-change': [],
  'nestling-progress': ['share'],
  'nestling-quote': ['order', 'quote'],
  'nestling-error': ['kind', 'message'],
};

/** It gets a warning. */
const NO_UNIT = {
  name: 'tile.svg',
  bytes: '<svg xmlns="http://www.w3.org/2000/svg"><rect width="90" height="90"/></svg>',
};

const ATTRIBUTES = 'name="order" required catalogue="/catalogue.json" material="felt-3" length-unit="in" lang="de"';
const withAttributes = { body: orderForm(`<nestling-quote ${ATTRIBUTES} max-bytes="1000"></nestling-quote>`) };

widgetTest('the widget keeps its attributes and members', withAttributes, async (page) => {
  const [observed, members] = await widgetOf(page).evaluate(
    (widget, names) => [widget.constructor.observedAttributes, names.filter((name) => name in widget)],
    MEMBERS,
  );
  assert.deepEqual([...missing(OBSERVED_ATTRIBUTES, observed), ...missing(MEMBERS, members)], []);
  await choose(page, PLATE, drawing('workshop-order.dxf'));
  const { material, files } = await settle(page);
  assert.deepEqual([material, files.map(({ name }) => name)], ['felt-3', [PLATE.name]]);
  assert.match((await sizesOf(page))[0], /^3,9\d* × 1,9\d*\s/);
  assert.deepEqual([await property(page, 'name'), await property(page, 'required')], ['order', true]);
  assert.equal(await page.locator('nestling-quote:state(priced)').count(), 1);
});

/** Runs in the page. Collects the events that bubble up to the document, and the CSS parts that are ever shown. */
function record({ shadowRoot }, types) {
  const seen = (window.seen = { events: {}, parts: new Set() });
  for (const type of types)
    document.addEventListener(type, ({ detail }) => (seen.events[type] = Object.keys(detail ?? {})));
  new MutationObserver(() => {
    for (const { part } of shadowRoot.querySelectorAll('[part]')) part.forEach((name) => seen.parts.add(name));
  }).observe(shadowRoot, { subtree: true, childList: true, attributes: true });
}

/** Runs in the page. The names of the properties that change the look of some element. */
function effectiveProperties({ shadowRoot, style }, properties) {
  const computed = [
    'color',
    'backgroundColor',
    'borderColor',
    'borderRadius',
    'fill',
    'stroke',
    'fontFamily',
    'fontSize',
  ];
  const look = () =>
    [...shadowRoot.querySelectorAll('*')]
      .map((element) => computed.map((key) => getComputedStyle(element)[key]))
      .join();
  return Object.keys(properties).filter((name) => {
    const before = look();
    style.setProperty(`--nestling-${name}`, properties[name]);
    const after = look();
    style.removeProperty(`--nestling-${name}`);
    return after !== before;
  });
}

widgetTest(
  'the widget keeps its events, CSS parts and CSS properties',
  { context: { reducedMotion: 'reduce' } },
  async (page) => {
    await widgetOf(page).evaluate(record, Object.keys(EVENTS));
    await choose(page, drawing('workshop-order.dxf'), NO_UNIT);
    await settle(page);
    const effective = await widgetOf(page).evaluate(effectiveProperties, CSS_PROPERTIES);
    await choose(page, BEAM);
    await settle(page, 'blocked');
    effective.push(...(await widgetOf(page).evaluate(effectiveProperties, CSS_PROPERTIES)));
    const [events, parts] = await page.evaluate(() => [window.seen.events, [...window.seen.parts]]);
    assert.deepEqual(missing(Object.keys(EVENTS), Object.keys(events)), []);
    for (const [type, fields] of Object.entries(EVENTS)) assert.deepEqual(missing(fields, events[type]), [], type);
    assert.deepEqual(missing(CSS_PARTS, parts), []);
    assert.deepEqual(missing(Object.keys(CSS_PROPERTIES), effective), []);
  },
);

// With plain selectors, as other people's programs would use them.
pageTest('the page keeps its hooks', { query: '?time=1.5' }, async (page) => {
  const main = () => page.evaluate(() => ({ ...document.querySelector('main').dataset }));
  const reaches = (state) =>
    page.waitForFunction((state) => document.querySelector(`main[data-state=${state}]`), state);
  const input = page.locator('input[type=file]').first();
  async function savedSolution() {
    const click = page.getByRole('button', { name: 'Download JSON', exact: true }).click();
    const [file] = await Promise.all([page.waitForEvent('download'), click]);
    return JSON.parse(readFileSync(await file.path()));
  }

  assert.equal((await main()).state, 'empty');
  await input.setInputFiles({ name: 'nothing.json', mimeType: '', buffer: Buffer.from('') });
  await reaches('error');
  await input.setInputFiles(inRoot('www/samples/shapes0.txt'));
  await reaches('running');
  await reaches('done');
  assert.ok(Number((await main()).threads) >= 2);
  const solution = await savedSolution();
  assert.equal(solution.layouts[0].placements.length, 43);
  assert.ok(solution.seconds < 8, 'the address presets the time, whose default is 10 s');

  await page.reload();
  await reaches('done');
  assert.deepEqual(await savedSolution(), solution);
});
