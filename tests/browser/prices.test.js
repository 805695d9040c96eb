// The widget's slim wasm and the plain one give the command line's nest and price, to the last digit.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { gzipSync } from 'node:zlib';

import { CATALOGUE, QUIET, fixture, fixturePath, loadBuild, wasmBytes } from '../../scripts/pkg.js';
import { NESTLING_BINARY } from '../../scripts/shell.js';

/** The widget may load 900 KB once a file is chosen, and its worker needs the rest. */
const MOST_GZIPPED_BYTES = 894_000;
const GRAIN_FLAGS = { none: [], 'two-way': ['--rotations=0,180'], 'one-way': ['--rotations=0'] };

const ORDERS = [
  { material: 'steel-2', names: ['drawings/workshop-order.dxf'], copies: 1 },
  // So many sheets that the search calls on its linear programmes and on the one-pass heuristic.
  { material: 'ply-3', names: ['drawings/workshop-order.dxf'], copies: 20 },
  { material: 'felt', names: ['drawings/splines-rational-and-fit-points.dxf', 'pricing/plate.svg'], copies: 5 },
  { material: 'acrylic-4', names: ['drawings/inches-minified-arcs-and-ellipses.svg'], copies: 3 },
  { material: 'steel-2', names: ['drawings/garment-astm-metric.dxf'], copies: 1 },
];

const [widget, plain] = [await loadBuild('widget'), await loadBuild('plain')];
const scratch = mkdtempSync(path.join(tmpdir(), 'nestling-prices-'));
after(() => rmSync(scratch, { recursive: true }));

function saved(name, document) {
  writeFileSync(path.join(scratch, name), JSON.stringify(document));
  return path.join(scratch, name);
}

function nestling(...args) {
  const { status, stdout, stderr } = spawnSync(NESTLING_BINARY, args, { maxBuffer: 1 << 28 });
  assert.equal(status, 0, String(stderr));
  return JSON.parse(stdout);
}

function commandLineQuote({ material, names, copies }) {
  const chosen = CATALOGUE.materials.find(({ id }) => id === material);
  const { sheets, roll, gap, margin = 0, grain = 'none', mirror, rates } = chosen;
  const stock = sheets?.map((size) => ({ id: `${size.length}x${size.width}`, ...size })) ?? [{ id: 'roll', ...roll }];
  return nestling(
    'quote',
    ...names.map(fixturePath),
    `--prices=${saved('prices.json', { currency: CATALOGUE.currency, ...CATALOGUE.rates, ...rates })}`,
    `--stock=${saved('stock.json', { version: 1, stock })}`,
    ...[`--gap=${gap}`, `--margin=${margin}`, `--copies=${copies}`, '--threads=2'],
    ...GRAIN_FLAGS[grain],
    ...(mirror ? ['--mirror'] : []),
  );
}

function orderOf({ material, names, copies }) {
  const files = names.map(fixture);
  const order = { version: 1, material, files: files.map(({ name }) => ({ name })) };
  widget.readOrder(files, order, CATALOGUE).files.forEach(({ parts }, index) => {
    order.files[index].quantities = Object.fromEntries(parts.map(({ name, drawn }) => [name, drawn * copies]));
  });
  return { files, order };
}

/** Without the times, and by way of JSON, which has no -0. */
const comparable = (quote) => JSON.parse(JSON.stringify({ ...quote, solution: quote.solution.layouts }));

for (const choice of ORDERS) {
  test(`${choice.names.join(' and ')} on ${choice.material} has one price everywhere`, () => {
    const { files, order } = orderOf(choice);
    const [quote, expected] = [widget.quoteOrder(files, order, CATALOGUE, 1, QUIET), commandLineQuote(choice)];
    assert.ok(expected.total > 0);
    assert.deepEqual(comparable(quote), comparable(expected));
    assert.deepEqual(comparable(plain.quoteOrder(files, order, CATALOGUE, 1, QUIET)), comparable(expected));

    const submitted = saved('order.json', { ...order, quote });
    const catalogue = `--catalogue=${fixturePath('pricing/catalogue-v1.json')}`;
    assert.equal(nestling('verify', submitted, ...choice.names.map(fixturePath), catalogue).quote.total, quote.total);
  });
}

test('a bad order is a refusal to quote, and a fault to verify', () => {
  const { files, order } = orderOf(ORDERS[2]);
  order.files[1].quantities.plate = NaN;
  const message = /files\[1\]\.quantities\.plate/;
  assert.throws(() => widget.quoteOrder(files, order, CATALOGUE, 1, QUIET), { name: 'Refusal', message });
  assert.match(plain.verify(order, files, CATALOGUE).faults[0].message, message);
  for (const unreadable of [undefined, null, '', '{', [], 7n]) {
    assert.equal(plain.verify(unreadable, files, CATALOGUE).faults[0].kind, 'malformed');
  }
  assert.throws(() => plain.verify(order, files, {}), { name: 'Refusal', message: /the catalogue/ });
});

const skip = 'nest' in widget && 'the development build stands in for the widget’s wasm';
test('the widget’s wasm is within its budget', { skip }, () => {
  const size = gzipSync(wasmBytes('widget'), { level: 9 }).length;
  assert.ok(size <= MOST_GZIPPED_BYTES, `${size} bytes`);
});
