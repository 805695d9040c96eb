// What the package's tests share.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

import { NESTLING_BINARY, inRoot } from '../../scripts/shell.js';

/** Only so that a hang ends; no test depends on speed. */
export const PATIENCE_MS = 180_000;

export const fixturePath = (name) => inRoot('tests/fixtures', name);
export const fixture = (name) => ({ name: path.basename(name), bytes: readFileSync(fixturePath(name)) });
export const document = (name) => JSON.parse(fixture(name).bytes);

export const MARKER = inRoot('www/samples/shapes0.txt');

/** A folder outside the checkout, for as long as this process runs. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'nestling-test-')));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** What a program prints. It must end by itself, and succeed. */
export function succeed(program, args, options = {}) {
  const settings = { cwd: inRoot(), encoding: 'utf8', timeout: PATIENCE_MS, maxBuffer: 2 ** 28, ...options };
  const { status, error, stdout, stderr } = spawnSync(program, args, settings);
  assert.equal(status, 0, `${[program, ...args].join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

export const nestling = (...args) => JSON.parse(succeed(NESTLING_BINARY, args));

/** A quote without the times of its search, which are all that may differ between two runs. */
export const timeless = (quote) =>
  JSON.parse(JSON.stringify(quote, (key, value) => (key.endsWith('seconds') ? undefined : value)));

/** An order of a real drawing, and a shop to order it from. */
export const WORKSHOP = fixture('drawings/workshop-order.dxf');
export const ORDER = { version: 1, material: 'ply', files: [{ name: WORKSHOP.name }] };
export const RATES = { charge: 'box', material_per_m2: '18.35', cut_per_m: 0.9, per_pierce: 0.05, tax_percent: 19 };
export const catalogue = (work, sheet = { length: 1200, width: 600 }) => ({
  version: 1,
  currency: 'EUR',
  rates: { ...RATES, work },
  materials: [{ id: 'ply', sheets: [sheet], gap: 2, margin: 5 }],
});
